"""The root locus: its landmarks, their working, and the branches between them."""
