"""The response to a sine: amplitude ratio, phase, asymptotes and margins."""
