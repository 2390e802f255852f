"""The report on one run."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from mdsmine.analysis.details import Attestation, attestation, bait_names, held_by_baits, marked
from mdsmine.analysis.known_sets import complexes_known_to
from mdsmine.analysis.lookup import best_supported, lookup_of, other_names, strongest_partners
from mdsmine.analysis.subunits import subunits
from mdsmine.model.arrays import WeightTable
from mdsmine.model.complex import PROPERTIES, Complex, parts_of, properties_of
from mdsmine.model.evidence import BASES, public_part
from mdsmine.model.known import STATUSES, KnownSet, Resembled, held_of
from mdsmine.model.network import Protein, source_names, weights_of
from mdsmine.model.overlay import Overlay
from mdsmine.model.result import Result, RunFacts, shows_no_structure
from mdsmine.model.summaries import Subunit
from mdsmine.model.tiers import MEANINGS, as_text, without
from mdsmine.output import sheets, text
from mdsmine.output.citation import citation
from mdsmine.output.pictures import colours
from mdsmine.output.report.page import Content, Data, ShownComplex, content_of, searchable
from mdsmine_loaders.errors import some

_MATCHES = _METHODS = _PUBLICATIONS = _PARTNERS = 5
# The known sets of each catalogue and name.
_Entries = Mapping[tuple[str, str], Sequence[KnownSet]]


def content(result: Result, overlay: Overlay | None = None) -> Content:
    # A page of some complexes is not to give away the rest of the network.
    is_whole = len(result.complexes) == result.run["complexes"]
    members = result.ranks_of.keys()
    weights = result.network.weights() if is_whole else weights_of(result.network.interactions(members))
    added, within = defaultdict(list), result.evidence_by_rank()
    for row in subunits(result, weights) if result.catalogues else ():
        added[row["rank"]].append(row)
    in_variants = {str(member) for each in result.complexes for variant in each.variants for member in variant.members}
    lookup, sets = lookup_of(result.network), defaultdict(list)
    names = {
        each.id: each.name for each in (*lookup.proteins.values(), *result.network.describe(in_variants | members))
    }
    for known in complexes_known_to(result) if result.catalogues else ():
        sets[known.catalogue, known.name].append(known)
    shared = {protein for protein, ranks in result.ranks_of.items() if len(ranks) > 1}
    baits = bait_names(result, result.complexes)
    entries = [
        ShownComplex(
            each,
            colours.keys_of(each, shared),
            _row(result, each) | {"newcomers": len(added[each.rank])},
            _sections(each, added[each.rank], names, sets, attestation(within[each.rank])),
            marked(each, within[each.rank], result.network.facts, None),
            held_by_baits(each, within[each.rank], baits),
        )
        for each in result.complexes
    ]
    evidence = {(each.first, each.second): _as_text(each.evidence) for inner in within.values() for each in inner}
    title = f"{result.run['network']}: {result.run['name']}"
    page = content_of(title, entries, result.proteins, weights, evidence, _about(result, overlay), overlay)
    ids = sorted(result.proteins)
    page.details["best"] = {
        at: best_supported(result, each, weights[each]) for at, each in enumerate(ids) if each in shared
    }
    if isinstance(weights, WeightTable):
        degrees = weights.counts()
        outsiders = [each for key, each in lookup.proteins.items() if key not in members and degrees[key]]
        ids += [each.id for each in outsiders]
        page.details.update(_beyond_the_complexes(result, weights, outsiders, sets))
    page.details.update(searchable(other_names(lookup, result.network.aliases()), ids))
    return page


def _row(result: Result, each: Complex) -> Data:
    """`words` are what the search finds it by, beside its title and its members."""
    sets = [known["name"] for known in (*each.known, *each.matches[:1])]
    parts = [part.known_as for part in parts_of(each)]
    words = [name for name in dict.fromkeys([*sets, *parts]) if name != each.known_as]
    row: Data = {"group": each.status if result.catalogues else each.tier, "words": words}
    if colours.is_faint(each):
        row["isFaint"] = True
    return row | {"novel": not each.matches} if result.catalogues else row


def _beyond_the_complexes(result: Result, weights: WeightTable, others: Sequence[Protein], sets: _Entries) -> Data:
    """What the search finds beside the mined complexes.

    A protein is given by its place among the members and then the outsiders.

    An outsider is in no complex. It has its names, its best partners, and whether it forms a pair with the first.
    A known complex has its name, catalogue, size and accession, its proteins, the names of those that are absent,
    the number of subunits that are present, and the sizes of the other entries of its name.
    """
    place = {protein: at for at, protein in enumerate([*sorted(result.proteins), *(each.id for each in others)])}
    rows: list[list[object]] = []
    for each in others:
        names, partners = (each.name, each.id, each.systematic_name, each.uniprot, each.entrez), weights[each.id]
        best = [place[partner] for partner in strongest_partners(result, each.id, partners, _PARTNERS)]
        is_paired = result.dimer_partners.get(each.id) in partners
        rows.append([list(dict.fromkeys(filter(None, names))), best, int(is_paired)])
    known = [
        [
            each.name,
            each.catalogue,
            each.size,
            each.accession,
            [place[one] for one in each.proteins if one in place],
            each.absent or [],
            each.present,
            sorted({other.size for other in rest} - {each.size}),
        ]
        for each, *rest in sets.values()
    ]
    return {"outsiders": rows, "known": known}


def _as_text(evidence: Mapping[str, object]) -> str:
    said = (
        f"{name} {some(list(map(str, value))) if isinstance(value, list) else text.cell(value)}"
        for name, value in public_part(evidence).items()
        if value and name != "evidence"
    )
    return "; ".join(said)


def _evidence(each: Complex, attested: Attestation) -> list[Data]:
    items: list[Data] = []
    if each.basis:
        items.append({"text": f"Basis “{each.basis}”: {BASES[each.basis]}."})
    for kind, tallies in (("method", attested["methods"]), ("source", attested.get("sources", []))):
        if listed := [f"{tally['name']} ({tally['interactions']:,})" for tally in tallies]:
            items.append({"text": f"Interactions by {kind}: {some(listed, _METHODS)}."})
    return items


def _holding(known: Resembled, sets: _Entries, names: Mapping[str, str]) -> str:
    """How much of a known complex a mined one has, and what it lacks."""
    entries, listed = sets.get((known["source"], known["name"]), ()), set(known["listed"])
    entry = next(
        (each for each in entries if each[2:4] == (known["accession"], known["size"]) and listed <= set(each.proteins)),
        None,
    )
    held = held_of(known) if entry is None else entry.filled_by(listed)
    forms = f", as {len(listed)} proteins, since some come in several forms" if len(listed) > held else ""
    sentences = [f"{known['name']} ({known['source']}): {held} of its {known['size']} subunits are here{forms}."]
    lacking = {
        "In the network, but not in this complex": [
            "/".join(sorted(names.get(one, one) for one in own)) for own in entry.unfilled_by(listed)
        ]
        if entry
        else [],
        "Not in the network": (entry and entry.absent) or [],
        "Another entry for it lists": [names[each] for each in known["also"]],
    }
    return " ".join(sentences + [f"{words}: {some(sorted(own), 30)}." for words, own in lacking.items() if own])


def _sections(
    each: Complex, added: Sequence[Subunit], names: Mapping[str, str], sets: _Entries, attested: Attestation
) -> list[tuple[str, list[Data]]]:
    def change(sign: str, members: frozenset[object]) -> str:
        return f", {sign} {some(sorted(names[str(member)] for member in members))}" if members else ""

    sections: dict[str, list[Data]] = {
        "Known complexes": [
            {"text": _holding(known, sets, names), "accession": known["accession"]} for known in each.known
        ],
        "Parts": [
            {"text": f"{part.known_as}: {some(part.names, 30)}"} for part in parts_of(each)
        ],
        "New subunits": [
            {"text": f"{row['protein']} ({row['role'] or 'member'}) interacts with "
             f"{row['partners']} of the members of {row['known']}"
             + (f". It is also in {some(row['also_in'])}" if row["also_in"] else "")
             + (f". It is a paralogue of {some(row['paralogue_of'])}" if row["paralogue_of"] else "")
             + (". No member pulls it down" if row["bait_only"] else "")}
            for row in added
        ],
        "Evidence": _evidence(each, attested),
        "Main publications": [
            {"text": f"{tally['interactions']:,} of its interactions:", "publication": tally["name"]}
            for tally in attested["publications"][:_PUBLICATIONS]
        ],
        "Variants": [
            {"text": (f"{variant.known_as}: " if variant.known_as else "")
             + f"{variant.size} proteins, confidence {as_text(variant.confidence or 0)}"
             + change("with", variant.members - each.members) + change("without", each.members - variant.members)}
            for variant in each.variants
        ],
        "Matches": [
            {"text": "{name} ({source}, {size} subunits): {overlap} shared proteins, FDR {fdr:.2g}".format(**match)}
            for match in each.matches[:_MATCHES]
        ],
    }  # fmt: skip
    return [(title, items) for title, items in sections.items() if items]


def facts_of(result: Result, prefix: str = "") -> list[list[str]]:
    shown = {
        name: value for name, value in sheets.parameters_of(result).items() if value is not None and name != "sha256"
    }
    return [[f"{prefix}{name}", text.cell(value)] for name, value in shown.items()]


def _about(result: Result, overlay: Overlay | None) -> Data:
    run, is_annotated = result.run, bool(result.catalogues)
    present = {name for each in result.complexes for name, value in properties_of(each).items() if value is not False}
    present = present or {each.name for each in PROPERTIES}
    if overlay is not None or present & {"seen_in", "paralogues"}:
        present.discard("density")  # It gives its room to their columns.
    if overlay is not None:
        present -= {"confidence", "basis", "publications", "paralogues"}
    columns = [[each.name, each.title, each.style] for each in PROPERTIES if each.title and each.name in present]
    columns.insert(1, ["title", "Complex", "s"])
    if is_annotated and overlay is None:
        columns.append(["newcomers", "New subunits", "d"])
    lead = f"{text.complexes(run['complexes'])}, covering {run['covered']:,} proteins."
    if len(result.complexes) != run["complexes"]:
        lead += f" This page shows {len(result.complexes):,} of them."
    if shows_no_structure(run):
        lead += " This network shows no more structure than chance."
    palette, meanings = (colours.OF_STATUS, STATUSES) if is_annotated else (colours.OF_TIER, MEANINGS)
    return {
        "lead": lead,
        "columns": columns,
        "grouping": "Status" if is_annotated else None,
        "groups": [[group, colour, meanings[group]] for group, colour in palette.items()],
        "faint": [colours.FAINTLY_NEW, colours.FAINT],
        "tiers": _tiers(run),
        "sources": source_names(result.network.facts),
        "facts": facts_of(result),
        "citations": [citation(result)],
    }


def _tiers(run: RunFacts) -> list[list[object]]:
    """Each tier's name, its counts here and in the shuffled copy, and its meaning. Pairs get rows of their own."""
    if "tiers" not in run:
        return []
    decoys = without(run["decoys"], run.get("pair_decoys")) if "decoys" in run else {}
    larger = without(run["tiers"], run.get("pair_tiers"))
    rows: list[list[object]] = [[tier, count, decoys.get(tier), MEANINGS[tier]] for tier, count in larger.items()]
    for tier, count in run.get("pair_tiers", {}).items():
        if count:
            meaning = "has two members. A shuffle leaves a lone pair as it is, so it cannot judge these"
            rows.append([f"{tier} pairs", count, run.get("pair_decoys", {}).get(tier), meaning])
    return rows
