"""Binary distillation: a continuous column with its control, and a batch column."""
