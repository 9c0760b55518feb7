"""Runs the named benchmarks, or all of them, and prints each one's method above its figures."""

import os
import sys
from importlib import import_module

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

for name in sys.argv[1:] or [
    "assessment",
    "scram",
    "size",
    "what_if",
    "confidence",
    "construction",
    "pressures",
    "hba",
    "pages",
    "clients",
    "fleet",
    "new_day",
    "neighbours",
]:
    module = import_module(f"benchmarks.{name}")
    print(f"\n{name}: {module.__doc__.strip()}", flush=True)
    try:
        module.main()
    except pytest.skip.Exception as missing:
        print(f"  Left out: {missing}.")
