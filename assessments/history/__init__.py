"""The fleet through time: verdicts on earlier days, their trend, and what has changed."""
