"""The methods that a student works through step by step, with each slip named."""
