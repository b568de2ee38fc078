"""Any linear diagram with exact dead times: its responses, and whether it is stable."""
