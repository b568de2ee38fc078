"""The control structures of lectures 25 to 28, as diagrams with knobs."""
