"""The Ziegler–Nichols lab and its table of rules."""
