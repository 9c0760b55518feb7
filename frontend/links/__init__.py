"""A study's links to the wells."""
