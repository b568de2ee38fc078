"""The first-order explorer and its marks."""
