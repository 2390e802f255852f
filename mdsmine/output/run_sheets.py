"""The sheets of a run's workbook."""

from collections.abc import Mapping

from mdsmine.analysis.subunits import subunits
from mdsmine.model.complex import ids_of, roles_of, title_of
from mdsmine.model.evidence import listed_in
from mdsmine.model.result import Result
from mdsmine.model.summaries import Subunit
from mdsmine.output.sheets import Sheet, sheet_of

# A workbook is for reading, so what a reader looks for comes first.
_LEADING = (
    *("rank", "tier", "confidence", "status", "known_as", "name", "size", "members", "core"),
    *("basis", "publications", "seen_in"),
)


def pages_of(result: Result, complexes: Sheet, labels: Mapping[str, str]) -> list[Sheet]:
    """`labels` are what each protein is written as, by its id."""
    order = [*_LEADING, *(name for name in complexes.columns if name not in _LEADING)]
    records = (dict(zip(complexes.columns, row, strict=True)) for row in complexes.rows)
    heads = result.heads()
    pages = [sheet_of(complexes.name, records, order), _members(heads, labels)]
    if result.sources:
        pages.append(sheet_of("new subunits", subunits(heads), Subunit.__annotations__))
    if "sources" in result.network.facts:
        pages.append(_interactions(heads, labels))
    return pages


def _members(result: Result, labels: Mapping[str, str]) -> Sheet:
    columns = ["rank", "complex", "protein", "protein_id", "role", "listed_in", "uniprot", "entrez", "description"]
    rows = []
    for each in result.complexes:
        roles = roles_of(each)
        for member in sorted(ids_of(each.members), key=lambda member: (roles[member] != "core", labels[member])):
            protein = result.proteins[member]
            listing = [known["name"] for known in each.known if member in known["listed"]]
            own = [labels[member], member, roles[member], listing, protein.uniprot, protein.entrez, protein.description]
            rows.append([each.rank, title_of(each), *own])
    return Sheet("members", columns, rows)


def _interactions(result: Result, labels: Mapping[str, str]) -> Sheet:
    within = result.evidence_by_rank()
    rows = [
        [each.rank, title_of(each), labels[first], labels[second], weight, sorted(listed_in(evidence, "sources"))]
        for each in result.complexes
        for first, second, weight, evidence in within[each.rank]
    ]
    return Sheet("interactions", ["rank", "complex", "protein_a", "protein_b", "weight", "sources"], rows)
