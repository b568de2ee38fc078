"""Laplace transforms and their inverses, each with its working."""
