"""Exact polynomials, ratios and roots, which the topics share."""
