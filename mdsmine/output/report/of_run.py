"""The report on one run."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from mdsmine.analysis.attestation import Attestation, attestation
from mdsmine.analysis.contribution import marked
from mdsmine.analysis.subunits import subunits
from mdsmine.model.complex import PROPERTIES, Complex, properties_of
from mdsmine.model.evidence import BASES, public_part
from mdsmine.model.known import STATUSES
from mdsmine.model.network import source_names, weights_of
from mdsmine.model.result import Result, strongest
from mdsmine.model.summaries import Subunit
from mdsmine.model.tiers import MEANINGS, is_like_chance
from mdsmine.output import sheets, text
from mdsmine.output.citation import citation
from mdsmine.output.pictures import colours
from mdsmine.output.report.content import Content, Data, Entry, content_of

_MATCHES = _METHODS = _PUBLICATIONS = 5


def content(result: Result) -> Content:
    interactions = strongest(result.network.interactions(result.ranks_of.keys()))
    added, within = defaultdict(list), result.evidence_by_rank()
    for row in subunits(result, weights_of(interactions)) if result.sources else ():
        added[row["rank"]].append(row)
    in_variants = {str(member) for each in result.complexes for variant in each.variants for member in variant.members}
    names = {each.id: each.name for each in result.network.describe(in_variants | result.ranks_of.keys())}
    shared = {protein for protein, ranks in result.ranks_of.items() if len(ranks) > 1}
    entries = [
        Entry(
            each,
            colours.keys_of(each, shared),
            {"group": each.status if result.sources else each.tier, "newcomers": len(added[each.rank])}
            | {"words": [known["name"] for known in (*each.known, *each.matches[:1]) if known["name"] != each.known_as]}
            | ({"novel": not each.matches} if result.sources else {}),
            _sections(each, added[each.rank], names, attestation(within[each.rank])),
            marked(each, within[each.rank], result.network.facts, None),
        )
        for each in result.complexes
    ]
    evidence = {(each.first, each.second): _as_text(each.evidence) for inner in within.values() for each in inner}
    title = f"{result.run['network']}: {result.run['name']}"
    return content_of(title, entries, result.proteins, interactions, evidence, _about(result))


def _as_text(evidence: Mapping[str, object]) -> str:
    said = (
        f"{name} {text.some(list(map(str, value))) if isinstance(value, list) else text.cell(value)}"
        for name, value in public_part(evidence).items()
        if value and name != "evidence"
    )
    return "; ".join(said)


def _evidence(each: Complex, attested: Attestation) -> list[Data]:
    items: list[Data] = []
    if each.basis:
        items.append({"text": f"Basis “{each.basis}”: {BASES[each.basis]}."})
    for kind, tallies in (("method", attested["methods"]), ("source", attested["sources"])):
        if listed := [f"{tally['name']} ({tally['interactions']:,})" for tally in tallies]:
            items.append({"text": f"Interactions by {kind}: {text.some(listed, _METHODS)}."})
    return items


def _sections(
    each: Complex, added: Sequence[Subunit], names: Mapping[str, str], attested: Attestation
) -> list[tuple[str, list[Data]]]:
    def change(sign: str, members: frozenset[object]) -> str:
        return f", {sign} {text.some(sorted(names[str(member)] for member in members))}" if members else ""

    sections: dict[str, list[Data]] = {
        "Known complexes": [
            {"text": f"{known['name']} ({known['source']}): "
             f"{min(len(known['listed']), known['size'])} of its {known['size']} proteins are here"}
            | {"accession": known["accession"]}
            for known in each.known
        ],
        "New subunits": [
            {"text": f"{row['protein']} ({row['role'] or 'member'}) interacts with "
             f"{row['partners']} of the members of {row['known']}"
             + f". It is also in {text.some(row['also_in'])}" * bool(row["also_in"])}
            for row in added
        ],
        "Evidence": _evidence(each, attested),
        "Main publications": [
            {"text": f"{tally['interactions']:,} of its interactions:", "publication": tally["name"]}
            for tally in attested["publications"][:_PUBLICATIONS]
        ],
        "Variants": [
            {"text": f"{variant.size} proteins, confidence {variant.confidence:.2f}"
             + change("with", variant.members - each.members) + change("without", each.members - variant.members)}
            for variant in each.variants
        ],
        "Matches": [
            {"text": "{name} ({source}): {overlap} of its {size} proteins, FDR {fdr:.2g}".format(**match)}
            for match in each.matches[:_MATCHES]
        ],
    }  # fmt: skip
    return [(title, items) for title, items in sections.items() if items]


def facts_of(result: Result, prefix: str = "") -> list[list[str]]:
    shown = {
        name: value for name, value in sheets.parameters_of(result).items() if value is not None and name != "sha256"
    }
    return [[f"{prefix}{name}", text.cell(value)] for name, value in shown.items()]


def _about(result: Result) -> Data:
    run, is_annotated = result.run, bool(result.sources)
    present = {name for each in result.complexes for name in properties_of(each)} or {each.name for each in PROPERTIES}
    columns = [[each.name, each.title, each.style] for each in PROPERTIES if each.title and each.name in present]
    columns.insert(1, ["title", "Complex", "s"])
    columns += [["newcomers", "New subunits", "d"]] * is_annotated
    lead = f"{run['complexes']:,} complexes cover {run['covered']:,} proteins."
    if len(result.complexes) != run["complexes"]:
        lead += f" This page shows {len(result.complexes):,} of them."
    if "decoys" in run and is_like_chance(run["tiers"], run["decoys"]):
        lead += " This network shows no more structure than chance."
    palette, meanings = (colours.OF_STATUS, STATUSES) if is_annotated else (colours.OF_TIER, MEANINGS)
    return {
        "lead": lead,
        "columns": columns,
        "grouping": "Status" if is_annotated else None,
        "groups": [[group, colour, meanings[group]] for group, colour in palette.items()],
        "tiers": [
            [tier, count, run.get("decoys", {}).get(tier), MEANINGS[tier]]
            for tier, count in run.get("tiers", {}).items()
        ],
        "sources": source_names(result.network.facts),
        "facts": facts_of(result),
        "citations": [citation(result)],
    }
