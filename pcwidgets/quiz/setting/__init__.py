"""From a quiz file to its key, its notebook and its printed papers."""
