"""Arithmetic, failure laws and random deviates, under the names that Open-PSA gives them."""
