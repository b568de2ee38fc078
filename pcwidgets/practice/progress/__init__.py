"""What a student has done, and how it is stored."""
