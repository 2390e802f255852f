"""What the columns of a run's workbook mean."""

from mdsmine.model.complex import PROPERTIES, RELATED

COLUMNS = {each.name: each.meaning for each in (*PROPERTIES, *RELATED)} | {
    "median": "The median of your values over its measured members.",
    "fdr": "The false discovery rate of a rank test of those values against all other measured proteins.",
    "complex": "The complex's known name, or else its best-connected members.",
    "protein": "The protein's name.",
    "protein_id": "Its id in the network.",
    "role": "Whether it is in the core of the complex, or an attachment.",
    "listed_in": "The known complexes behind the status that list this protein. If there are none, it is a newcomer.",
    "uniprot": "Its UniProt accession.",
    "entrez": "Its Entrez gene number.",
    "description": "What the file of names says of it.",
    "value": "Your value for it. An empty cell means that it was not measured.",
    "known": "The known complex that does not list the protein.",
    "source": "The catalogue of that complex.",
    "tie": "The protein's mean weight to the known members.",
    "partners": "How many of the known members it interacts with.",
    "also_in": "Other known complexes that do list it.",
    "paralogue_of": "The members that it is a paralogue of.",
    "bait_only": "Whether it was only ever the bait, so that no member pulls it down. It is empty if baits are not "
    "known.",
    "protein_a": "One protein of an interaction within the complex.",
    "protein_b": "The other protein.",
    "weight": "The highest weight that a source gives the interaction.",
    "sources": "The networks that have this interaction.",
}
