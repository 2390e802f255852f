"""The sheets of a run's workbook, and what their columns mean."""

from collections.abc import Iterable, Mapping

from mdsmine.analysis.subunits import subunits
from mdsmine.model.complex import PROPERTIES, RELATED, Variant, ids_of, listings_of, roles_of, title_of
from mdsmine.model.evidence import listed_in
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Result
from mdsmine.model.summaries import Subunit
from mdsmine.output.sheets import Sheet, sheet_of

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


# A workbook is for reading, so what a reader looks for comes first.
_LEADING = (
    *("rank", "tier", "confidence", "status", "known_as", "name", "size", "members", "core"),
    *("basis", "publications", "seen_in", "paralogues"),
)


def pages_of(result: Result, complexes: Sheet, labels: Mapping[str, str], overlay: Overlay | None) -> list[Sheet]:
    """`labels` are what each protein is written as, by its id."""
    order = [*_LEADING, *(name for name in complexes.columns if name not in _LEADING)]
    records = [dict(zip(complexes.columns, row, strict=True)) for row in complexes.rows]
    if overlay is not None:
        order += ["median", "fdr"]
        for each, record in zip(result.complexes, records, strict=True):
            if not isinstance(each, Variant):
                record |= {"median": overlay.complexes.get(each.rank), "fdr": overlay.fdr.get(each.rank)}
    heads = result.without_variants()
    pages = [sheet_of(complexes.name, records, order), members_of(heads, heads.by_rank, overlay, labels)]
    if result.catalogues:
        pages.append(sheet_of("new subunits", subunits(heads), Subunit.__annotations__))
    if "sources" in result.network.facts:
        pages.append(_interactions(heads, labels))
    meanings = [[page.name, column, COLUMNS[column]] for page in pages for column in page.columns]
    return [*pages, Sheet("columns", ["sheet", "column", "meaning"], meanings)]


def members_of(
    result: Result, ranks: Iterable[int], overlay: Overlay | None, labels: Mapping[str, str] | None = None
) -> Sheet:
    """A row for each member of these complexes. By default, proteins are written by their names."""
    labels = labels or {protein.id: protein.name for protein in result.proteins.values()}
    columns = ["rank", "complex", "protein", "protein_id", "role", "listed_in", "uniprot", "entrez", "description"]
    rows = []
    for each in map(result.by_rank.__getitem__, ranks):
        roles = roles_of(each)
        for member in sorted(ids_of(each.members), key=lambda member: (roles[member] != "core", labels[member])):
            protein, listing = result.proteins[member], listings_of(each, member)
            own = [labels[member], member, roles[member], listing, protein.uniprot, protein.entrez, protein.description]
            value = [] if overlay is None else [overlay.proteins.get(member)]
            rows.append([each.rank, title_of(each), *own, *value])
    return Sheet("members", columns if overlay is None else [*columns, "in_list" if overlay.is_list else "value"], rows)


def _interactions(result: Result, labels: Mapping[str, str]) -> Sheet:
    within = result.evidence_by_rank()
    rows = [
        [each.rank, title_of(each), labels[first], labels[second], weight, sorted(listed_in(evidence, "sources"))]
        for each in result.complexes
        for first, second, weight, evidence in within[each.rank]
    ]
    return Sheet("interactions", ["rank", "complex", "protein_a", "protein_b", "weight", "sources"], rows)
