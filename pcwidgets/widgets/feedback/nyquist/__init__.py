"""The Nyquist explorer, and the plane that it draws in."""
