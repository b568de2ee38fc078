"""Loops that act on one another."""
