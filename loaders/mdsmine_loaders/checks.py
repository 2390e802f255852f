"""What may be wrong with a network's proteins: names that are damaged, labels, mixtures, and other molecules."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

import polars as pl

from mdsmine_loaders import organisms
from mdsmine_loaders.errors import some
from mdsmine_loaders.flags import flag
from mdsmine_loaders.proteins import identifiers
from mdsmine_loaders.proteins.cells import DATE
from mdsmine_loaders.proteins.identifiers import Protein
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_loaders.tables.cells import BLANKS, column_key

NO_PROTEIN = "not a protein"
PREFIXED_ID = r"(?i)^(chebi|chembl[^:]*|pubchem[^:]*|complex[^:]*|rnacentral|mirbase|drugbank):"
# miRBase, RNAcentral, STITCH, ChEMBL and Complex Portal.
BARE_ID = r"^(MIMAT\d{7}|[a-z]{3}-(miR|let)-\d.*|URS[\dA-F]{10}(_\d+)?|(-1\.)?CID[ms01]\d{8}|CHEMBL\d+|CPX-\d+)$"
# As NDEx, SIGNOR, BioPAX and Cytoscape's stringApp name a node's type, and its values. Any other may be a protein.
_TYPE = re.compile(r"(stringdb)?(node|entity|molecule|participant|interactor|biopax)?type")
_OTHER_KINDS = re.compile(
    r"(smallmolecule|(mi|micro|lnc|nc)?rna|dna)(reference)?"
    r"|chemical|compound|drug|metabolite|complex|proteinfamily|phenotype|stimulus|disease|pathway"
    r"|(bio(logical)?)?process|(biochemical)?reaction|molecularfunction|cellularcomponent|goterm|pathology|tissue|lipid"
    r"|other|ion|cell|organism"
)
# The node that Cytoscape puts in place of a group of others.
_GROUP = ("numchildren", "groupstate")


def species_counts(proteins: pl.DataFrame) -> dict[int, int]:
    """How many proteins each taxon has, most first."""
    return dict(Counter(proteins["taxon"].drop_nulls().sort().to_list()).most_common())


def warnings_about(proteins: pl.DataFrame, pairs: pl.DataFrame, *, may_have_others: bool) -> list[str]:
    """Warnings about the names alone. `may_have_others` if the user has asked for interactors that are no protein."""
    found = []
    names = pl.concat([proteins["id"], proteins["name"]]).unique().sort()
    if dates := names.filter(names.str.contains(DATE)).to_list():
        found.append(
            f"Some names look like dates: {some(dates, 8)}. A spreadsheet may have changed genes such as "
            "SEPT2 or OCT1. They were kept as they are; the original download has the real names."
        )
    ids = proteins["id"]
    if alike := ids.filter(ids.str.to_lowercase().is_duplicated()).to_list():
        found.append(
            f"Some ids differ only in letter case: {some(sorted(alike, key=str.lower), 8)}. "
            "They were kept as different proteins."
        )
    for place in ids.is_in([*BLANKS, "?", "UNKNOWN"]).arg_true():
        rows = (pairs["first"] == place).sum() + (pairs["second"] == place).sum()
        found.append(f"{ids[place]} may stand for a missing name, but was kept as one protein ({rows:,} rows).")
    is_other = ids.str.contains(PREFIXED_ID) | ids.str.contains(BARE_ID)
    if not may_have_others and (others := ids.filter(is_other).to_list()):
        found.append(
            f"Some ids are those of small molecules, RNAs or whole complexes: {some(others, 8)}. They were kept, and "
            "can turn up as members of a complex. Remove their rows if you want proteins alone."
        )
    counts = species_counts(proteins)
    if len(set(map(organisms.species, counts))) > 1:
        listed = [f"{count:,} of {organisms.describe(taxon)}" for taxon, count in counts.items()]
        found.append(f"The proteins are of {len(counts)} species: {some(listed, 8)}. {flag('organism')} keeps one.")
    return found


def other_kind_in(attributes: Mapping[str, object]) -> str | None:
    """What a graph file says that a node is, if that is no protein."""
    for name, value in attributes.items():
        key = column_key(str(name))
        if _TYPE.fullmatch(key) and _OTHER_KINDS.fullmatch(column_key(str(value))):
            return str(value).strip().lower()
        if key in _GROUP and value not in (None, "", 0, "0"):
            return "group"
    return None


def warnings_about_genes(proteins: pl.DataFrame, pairs: pl.DataFrame | None = None) -> list[str]:
    """Warnings that need to know the genes: of proteins that are one gene, and of baits that are none."""
    index = ProteinIndex(map(Protein._make, proteins.select(Protein._fields).iter_rows()), list)
    found = []
    if repeated := _repeated_genes(index):
        found.append(
            f"Some proteins are one gene under several names: {some(repeated, 8)}. They were kept apart, so a complex "
            "can list that gene twice. To merge them, give them one name in the file."
        )
    if pairs is not None and "baits" in pairs.columns and (labels := _bait_labels(index, proteins["id"], pairs)):
        found.append(
            f"Of the baits, {len(labels):,} are not among the preys, and seem to be labels or another kind of "
            f"identifier: {some(labels, 50)}. Each became a protein of its own. Name them as the preys are named."
        )
    return found


def _repeated_genes(index: ProteinIndex) -> list[str]:
    """Such as "SEPT7 and SEPTIN7"."""
    builtin = index.organism.genes if index.organism else {}
    by_gene: dict[object, list[str]] = defaultdict(list)
    for protein in index.proteins.values():
        # Identical proteins share an accession, and are told apart only by their numbers.
        if (named := builtin.get(protein.id)) and len(named.genes) == 1:
            by_gene[named.genes].append(protein.id)
        else:
            by_gene[protein.entrez or identifiers.stem_of(protein.id)].append(protein.id)
    return [" and ".join(ids) for ids in by_gene.values() if len(ids) > 1]


def _bait_labels(index: ProteinIndex, ids: pl.Series, pairs: pl.DataFrame) -> list[str]:
    """The baits that are no protein, each with the gene that a part of its name points to."""
    ends = pairs.select("baits", a=ids.gather(pairs["first"]), b=ids.gather(pairs["second"])).explode(
        "baits", empty_as_null=False
    )
    baits = set(ends["baits"].drop_nulls().unique())
    preys = set(
        ends.drop_nulls().select(pl.when(pl.col("baits") == pl.col("a")).then("b").otherwise("a"))[:, 0].unique()
    )
    labels = []
    for bait in sorted(baits - preys):
        name = index.proteins[bait].name
        if index.organism and (bait in index.organism.genes or identifiers.is_identifier(bait.replace("_", "."))):
            continue
        parts = [part for part in re.split(r"[\W_]+", name) if len(part) > 2 and part != name]
        genes = [part for part in parts if part in preys] or [part for part in parts if index.genes_named(part)]
        if genes and not identifiers.is_identifier(bait.replace("_", ".")):
            labels.append(f"{name} (perhaps {genes[0]})")
        elif (index.organism and not index.organism.is_borrowed) or (len(baits) > 2 and baits.isdisjoint(preys)):
            labels.append(name)
    return labels
