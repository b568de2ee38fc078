"""The frame, state, controls and plots that every widget is built from."""
