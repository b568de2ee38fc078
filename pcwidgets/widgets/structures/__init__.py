"""The widgets for what lies beyond one continuous loop."""
