"""Unit operations: their measurements, valves and instrumentation diagrams."""
