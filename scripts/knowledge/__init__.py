"""Generate the built-in tables of genes and complexes from the providers' own files."""
