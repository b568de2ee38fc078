"""Unit operations: their instrumentation diagrams, and the two that are simulated."""
