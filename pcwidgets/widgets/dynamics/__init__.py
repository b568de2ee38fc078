"""How a process responds by itself."""
