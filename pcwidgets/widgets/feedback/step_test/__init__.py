"""Uploading a step test and fitting a model to it."""
