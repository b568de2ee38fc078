"""Controllers and closed loops: their algebra, stability and tuning."""
