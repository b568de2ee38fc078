"""Bringing the notebooks to a student: copying, updating and starting them."""
