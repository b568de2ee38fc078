"""Block diagrams: the transfer function of any one, and its reduction rule by rule."""
