"""The root locus drawer."""
