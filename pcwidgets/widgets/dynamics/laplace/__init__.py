"""The Laplace explorer and its panels."""
