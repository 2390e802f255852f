"""Match complexes with the known sets of a source. Stored runs and results in memory both come here."""

from dataclasses import replace

from mdsmine.analysis.enrichment import Enriched, enriched
from mdsmine.analysis.identifiers import positions_of, translate
from mdsmine.analysis.lookup import lookup_of
from mdsmine.analysis.status import labelled
from mdsmine.model.complex import Match, best_first, ids_of
from mdsmine.model.known import Catalogue, KnownSet
from mdsmine.model.network import Contents
from mdsmine.model.result import Result
from mdsmine.model.summaries import Identified
from mdsmine_loaders.references.sets import Reference


def known_sets(reference: Reference, network: Contents, source: str) -> tuple[list[KnownSet], Identified]:
    """The sets of `reference` that have a member in the network, and how its identifiers were matched."""
    translation, sets = translate(reference, lookup_of(network)), []
    for known, members in translation.sets:
        positions = positions_of(known, members)
        filling = {protein: at for at, proteins in enumerate(positions) for protein in proteins}
        if ids := sorted(filling):
            is_shared = any(len(proteins) > 1 for proteins in positions)
            filled = [filling[protein] for protein in ids] if is_shared else None
            sets.append(KnownSet(source, known.name, known.accession, len(positions), ids, filled))
    return sets, translation.summary


def annotated(result: Result, reference: Reference, source: str, max_fdr: float) -> Result:
    """`result` with the matches of `source` in place of any earlier ones. Those of other sources stay."""
    sets, _ = known_sets(reference, result.network, source)
    matches = [[match for match in each.matches if match["source"] != source] for each in result.complexes]
    members = [ids_of(each.members) for each in result.complexes]
    for pair in enriched(members, [known.proteins for known in sets], set(result.network.ids()), max_fdr):
        matches[pair.found].append(_as_match(pair, sets[pair.known], source))
    complexes = [
        replace(each, match=ranked[0] if ranked else None, matches=ranked)
        for each, ranked in zip(result.complexes, map(best_first, matches), strict=True)
    ]
    facts = Catalogue(annotations=len(sets), format=reference.format, release=reference.release)
    result = replace(
        result,
        sources=dict(sorted({**result.sources, source: facts}.items())),
        added_sets=[*(each for each in result.added_sets if each.source != source), *sets],
    )
    return replace(result, complexes=labelled(complexes, result.known_sets()))


def _as_match(pair: Enriched, known: KnownSet, source: str) -> Match:
    return Match(
        source=source,
        name=known.name,
        size=known.size,
        overlap=pair.overlap,
        score=pair.score,
        p_value=pair.p_value,
        fdr=pair.fdr,
    )
