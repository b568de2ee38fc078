"""Routh's test, from the first cell of the array to the verdict."""
