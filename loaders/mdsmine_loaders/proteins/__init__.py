"""Which protein a name stands for: in one cell, in a network, in a table of genes, and across networks."""
