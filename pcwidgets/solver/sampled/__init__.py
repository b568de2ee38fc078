"""Control by a computer, which samples and holds."""
