"""Nonlinear models: their steady states, their simulation and their linearization."""
