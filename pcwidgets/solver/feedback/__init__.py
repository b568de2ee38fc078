"""Controllers, closed loops with exact dead time, and tuning rules."""
