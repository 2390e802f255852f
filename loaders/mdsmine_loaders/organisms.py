"""Taxon ids, which differ between providers for the same organism."""

import re
from functools import lru_cache

# The first id is STRING's. The others are strains or species that BioGRID and IntAct use for it.
_ORGANISMS = [
    ((4932, 559292), "Saccharomyces cerevisiae", "yeast"),
    ((284812, 4896), "Schizosaccharomyces pombe", "fission yeast"),
    ((511145, 83333, 316407, 595496), "Escherichia coli", "e. coli"),
    ((9606,), "Homo sapiens", "human"),
    ((10090,), "Mus musculus", "mouse"),
    ((10116,), "Rattus norvegicus", "rat"),
    ((9913,), "Bos taurus", "bovine"),
    ((9823,), "Sus scrofa", "pig"),
    ((9986,), "Oryctolagus cuniculus", "rabbit"),
    ((9615,), "Canis lupus familiaris", "dog"),
    ((9940,), "Ovis aries", "sheep"),
    ((9031,), "Gallus gallus", "chicken"),
    ((10029,), "Cricetulus griseus", "hamster"),
    ((452646,), "Neogale vison", "mink"),
    ((9534,), "Chlorocebus aethiops", "green monkey"),
    ((40674,), "Mammalia", "mammals"),  # CORUM's name for a complex whose subunits came from several species
    ((7227,), "Drosophila melanogaster", "fly"),
    ((6239,), "Caenorhabditis elegans", "worm"),
    ((7955,), "Danio rerio", "zebrafish"),
    ((3702,), "Arabidopsis thaliana", "arabidopsis"),
]
SAME_SPECIES = {other: taxa[0] for taxa, _, _ in _ORGANISMS for other in taxa[1:]}


def name_key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def species(taxon: int) -> int:
    """The one id that stands for `taxon` and its synonyms."""
    return SAME_SPECIES.get(taxon, taxon)


@lru_cache(maxsize=1024)
def taxon_of(organism: int | str) -> int | None:
    """The species that an id or a well-known name means."""
    text = str(organism).strip()
    if text.isdecimal() and len(text) < 10:
        return species(int(text))
    for taxa, latin, common in _ORGANISMS:
        abbreviated = re.sub(r"[a-z]+ ", ". ", latin, count=1)
        if name_key(text) in map(name_key, (latin, abbreviated, common)):
            return taxa[0]
    return None


def describe(taxon: int) -> str:
    latin = next((latin for taxa, latin, _ in _ORGANISMS if taxon in taxa), None)
    return f"{taxon} ({latin})" if latin else str(taxon)


def common_name(taxon: int) -> str:
    """Of an organism that is listed above."""
    return next(name for taxa, _, name in _ORGANISMS if taxon in taxa).replace("e. coli", "E. coli")
