"""The Bode drawer, and the answer that it reveals."""
