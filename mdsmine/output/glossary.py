"""What the columns of a run's workbook mean."""

from collections.abc import Mapping

from mdsmine.model.evidence import BASES
from mdsmine.model.known import STATUSES
from mdsmine.model.tiers import MEANINGS


def _choices(meanings: Mapping[str, str]) -> str:
    return " ".join(f"{word}: {meaning}." for word, meaning in meanings.items())


COLUMNS = {
    "rank": "The complex's place in the run, best first. It links the sheets.",
    "tier": f"The complex's confidence in a word. {_choices(MEANINGS)}",
    "confidence": "How much it looks like a curated complex, from 0 to 1. It is not a probability.",
    "status": f"How it stands to the catalogues that were given. {_choices(STATUSES)}",
    "known_as": "The known complex that most of its members are in, or those that it joins.",
    "name": "Its three best-connected members, and how many more it has.",
    "size": "Its number of members.",
    "members": "Its proteins, separated by |.",
    "core": "The members that are most strongly tied to the rest. The others are attachments.",
    "basis": f"What holds it together, if the network says. {_choices(BASES)}",
    "publications": "The number of publications behind its inner interactions.",
    "seen_in": "In a combined network, the sources that have any of its inner interactions.",
    "id": "A short code for its members, which is the same in every run that finds them.",
    "density": "The mean weight over all pairs of its members.",
    "score": "What the method ranks by. It compares only within a run.",
    "p_value": "A test of inner against outer weights. It is not corrected for selection, so it is no significance.",
    "match": "The known set that it is most enriched in. Two shared proteins can be enough, so this is no name.",
    "match_fdr": "The false discovery rate of that match.",
    "variants": "The number of other good outlines of it.",
    "relation": "For a variant, whether it is a subset of its complex, a superset, or an overlap.",
    "number": "For a variant, its place among those of its complex.",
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
    "protein_a": "One protein of an interaction within the complex.",
    "protein_b": "The other protein.",
    "weight": "The highest weight that a source gives the interaction.",
    "sources": "The networks that have this interaction.",
}
