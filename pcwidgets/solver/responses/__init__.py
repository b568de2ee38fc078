"""Responses in time: their modes, the standard inputs, and what can be read off them."""
