"""From downloads to one row for each student: whose each file is, and which one counts."""
