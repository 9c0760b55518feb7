"""The Open-PSA Model Exchange Format.

``definitions`` finds what each name means. ``values``, ``formulas`` and ``event_trees`` turn those into a network's
entries, and ``reader`` joins them.
"""
