"""Who does what to a well, by when."""
