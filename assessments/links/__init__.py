"""Joins studies to the wells. Each link is previewed, approved by a manager, audited, and can be undone."""
