"""Bounds on what is read, so that no input can stall the kernel. All are in docs/notation.md."""

LENGTH = 1000
BRACKETS = 30
OPERATIONS = 24  # nested one inside another
FUNCTIONS = 4  # nested one inside another; a power that is not whole counts as one
DEGREE = 50
PLAIN_DEGREE = 4  # of the argument of a hyperbolic function, a step or an impulse
EXPONENT = 100
DIGITS = 300
TERMS = 200  # in a signal, once it is multiplied out
DELAYS = 60  # different ones in a signal or a transform
CONSTANTS = 16  # names and irrational numbers in a transform
UNKNOWNS = 8  # in a system of differential equations
SECONDS = 4  # of processor time for one piece of algebra
