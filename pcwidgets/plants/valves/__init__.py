"""A control valve between a pump and a line, and the loop that moves it."""
