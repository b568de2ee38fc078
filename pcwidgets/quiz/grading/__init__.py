"""Marking the notebooks of a quiz, and the pages that tell of it."""
