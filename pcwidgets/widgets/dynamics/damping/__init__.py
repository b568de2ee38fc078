"""The damping explorer, its marks and its challenge."""
