"""Where the providers' files are out of date or incomplete. These lists are model-labelled."""

# Accessions that Complex Portal uses, and that HGNC or STRING lacks. UniProt has retired the human ones.
FURTHER_ACCESSIONS = {
    "A0A024RAD5": ["DDOST"],
    "P01562": ["IFNA1", "IFNA13"],
    "P0CG05": ["IGLC2"],
    "P0CX24": ["RPL20B"],
    "P62158": ["CALM1", "CALM2", "CALM3"],
}
# HGNC lists a gene's accessions by the alphabet, so that of a small or rare product can come first.
MAIN_ACCESSIONS = {
    "BBC3": "Q9BXH1", "DDIT3": "P35638", "EPM2A": "O95278", "ERCC6": "Q03468", "GNAS": "P63092", "MACF1": "Q9UPN3",
    "MIEF1": "Q9NQG6", "MT-ND4": "P03905", "MT-RNR2": "Q8IVG9", "MYO18A": "Q92614", "NACA": "Q13765",
    "NRXN1": "Q9ULB1", "NRXN2": "Q9P2S2", "NRXN3": "Q9Y4C0", "PIDD1": "Q9HB75", "POLR1D": "P0DPB6", "PRKCH": "P24723",
    "PRNP": "P04156", "RAB34": "Q9BZG1", "RABGAP1L": "Q5R372", "RBM10": "P98175", "RPL36": "Q9Y3U8",
    "SCRIB": "Q14160", "SLC35A4": "Q96G79", "TRGC1": "P0CF51", "TSPO": "P30536", "ZNF365": "Q70YC5", "ZNF689": "Q96CS4",
}  # fmt: skip
# STRING has lost the prime of IMP2', which tells it from IMP2. SGD now calls it IMP21.
SYMBOLS_OF_LOCI = {"YIL154C": "IMP21"}
# Well-established subunits that the entry of this name lacks.
SUBUNITS = {
    "CCC complex": ["COMMD2", "COMMD5"],
    "SL1 complex": ["TAF1D"],
    "Rixosome complex": ["LAS1L", "NOL9", "PELP1", "SENP3", "TEX10", "WDR18"],
}
# These terms of the Gene Ontology list all that came down in one purification, such as the rixosome.
MIXED_TERMS = {"MLL1 complex", "MLL1/2 complex"}
# Paralogues that neither their names nor their annotations give away.
PARALOGUES = [["NONO", "PSPC1", "SFPQ"]]
