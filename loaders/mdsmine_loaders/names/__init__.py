"""Tables that give proteins their symbols, accessions and aliases."""
