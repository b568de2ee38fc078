"""The lectures as a static site."""
