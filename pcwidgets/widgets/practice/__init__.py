"""Exercises, and a student's progress through them."""
