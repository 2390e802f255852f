"""Known complexes and gene sets."""
