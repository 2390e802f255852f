"""Measurements. Run from the repository's root; docs/reference/benchmarks.md has the method and the results."""
