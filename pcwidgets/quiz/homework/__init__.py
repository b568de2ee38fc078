"""Marking the progress files that a class hands in."""
