"""Actions, and each person's work."""
