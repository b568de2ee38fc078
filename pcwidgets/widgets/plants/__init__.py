"""Particular pieces of equipment under control."""
