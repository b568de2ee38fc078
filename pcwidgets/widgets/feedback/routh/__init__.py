"""The Routh builder, its array and its map of stable values."""
