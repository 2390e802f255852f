"""Test one group of a table's samples against another, and answer in complexes. It needs no database."""

import difflib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from mdsmine.analysis.catalogues import builtin_catalogue, known_set
from mdsmine.analysis.contrast import Candidate, ProteinTests, tested_complexes
from mdsmine.analysis.literature import Literature
from mdsmine.analysis.lookup import lookup_of
from mdsmine.analysis.shared_proteins import shared_between
from mdsmine.analysis.status import LARGEST_COMPLEX
from mdsmine.errors import Error, UsageError
from mdsmine.inputs.samples import experiment_in, mention_groups
from mdsmine.model.complex import ids_of, title_of
from mdsmine.model.contrast import Contrast, Contrasted, Cutoffs
from mdsmine.model.known import MAX_FDR, Catalogue, described
from mdsmine.model.network import Contents
from mdsmine.model.result import Result
from mdsmine.output import contrasts, file_types
from mdsmine.output.citation import of_a_contrast
from mdsmine.progress import log
from mdsmine_loaders.flags import flag
from mdsmine_loaders.knowledge.tables import BUILTIN
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.proteins.index import ProteinIndex


@dataclass
class Question:
    """What the user asks of `contrast`. It is checked at once."""

    group: str
    against: str
    bait: str | None
    max_fdr: float
    min_ratio: float | None
    plot: str | Path | None
    output: str | Path | None

    def __post_init__(self) -> None:
        self.group, self.against = str(self.group), str(self.against)
        self.cutoffs = Cutoffs.of(self.max_fdr, self.min_ratio, is_pull_down=self.bait is not None)
        file_types.picture_kind(self.plot, "plot")
        file_types.table_kind(self.output, "html")


def contrast(
    source: object,
    options: ReadOptions,
    asked: Question,
    mined: Callable[[], Result] | None,
    reported_in: Contents | None,
) -> Any:
    """`mined` gives a run whose complexes are tested beside the known ones."""
    experiment = experiment_in(source, options, [asked.group, asked.against])
    table, lookup = experiment.table, experiment.lookup()
    (group, first), (against, second) = map(experiment.samples_of, ("group", "against"), (asked.group, asked.against))
    if not set(first).isdisjoint(second):
        raise UsageError(f"{flag('group')} and {flag('against')} name the same samples. Give two different groups.")
    mention_groups(experiment)
    for warning in experiment.warnings:
        log.warning("%s", warning)

    tests = ProteinTests(table, first, second, asked.cutoffs, is_pull_down=asked.bait is not None)
    if not tests.found.has_replicates:
        log.warning(
            'The group "%s" has one sample, so its scatter is unknown. There are ratios, but no p-values and no hits.',
            group if len(first) == 1 else against,
        )
    bait = None if asked.bait is None else _bait_in(tests, lookup, str(asked.bait))
    abundances = tests.abundances(bait) if tests.is_pull_down else None
    catalogue = _catalogue_for(lookup)
    known = [Candidate(each) for each in (catalogue and catalogue.sets) or () if each.size <= LARGEST_COMPLEX]
    candidates = known + ([] if mined is None else _mined_among(mined(), lookup, table.origin.label))
    complexes, proteins = tested_complexes(tests, candidates, bait, abundances), tests.rows(abundances)

    if reported_in is not None:
        preys = [row for row in proteins if row["hit"] and bait not in (None, row["protein_id"])]
        groups = [members for _, members in complexes] + [[str(bait), row["protein_id"]] for row in preys]
        literature = Literature(lookup, table.origin.label, reported_in, groups)
        for prey in preys:
            prey["reported"] = literature.of_ties(prey["protein_id"], [str(bait)])
        for row, members in complexes:
            row["reported"] = literature.of_complex(members)

    explained = {bait, *(member for _, members in complexes for member in members)}
    others = [row for row in proteins if row["hit"] and row["protein_id"] not in explained]
    others = sorted(others, key=lambda row: row["reported"] or 0) if tests.is_pull_down and candidates else []
    catalogued = {protein for each in known for protein in each.known.proteins}
    answer = Contrast(
        table=PurePath(table.origin.label).name,
        group=group,
        against=against,
        bait=asked.bait if bait is None else lookup.proteins[bait].name,
        samples={label: [table.columns[at] for at in places] for label, places in experiment.design.groups.items()},
        quantity=table.quantity,
        scale=table.scale,
        left_out=table.left_out,
        max_fdr=asked.cutoffs.max_fdr,
        min_ratio=asked.cutoffs.min_ratio,
        knowledge=catalogue and catalogue.knowledge,
        proteins=proteins,
        complexes=[row for row, _ in complexes],
        strays=list(dict.fromkeys(row["protein"] for row in others if row["protein_id"] in catalogued)),
        unplaced=list(dict.fromkeys(row["protein"] for row in others if row["protein_id"] not in catalogued)),
        methods="",
        references=[],
    )
    answer["methods"], answer["references"] = of_a_contrast(answer)
    levels = dict(zip(tests.place, tests.levels().tolist(), strict=True))
    return contrasts.written(
        Contrasted(answer, [members for _, members in complexes], levels), asked.plot, asked.output
    )


def _bait_in(tests: ProteinTests, lookup: ProteinIndex, name: str) -> str | None:
    """The bait's id. Of several rows for one gene, the most abundant counts. None for a gene that the table lacks."""
    ids = sorted(lookup.candidates(name.strip()))
    if not ids and lookup.genes_named(name.strip()) and not lookup.is_ambiguous(name.strip()):
        log.warning("The bait %s is not in the table, so it is not enriched. Check its name, and the pull-down.", name)
        return None
    if len({lookup.proteins[each].name for each in ids}) != 1:
        names = sorted({each.name for each in lookup.proteins.values()})
        near = sorted({lookup.proteins[each].name for each in ids}) or difflib.get_close_matches(name, names, n=5)
        advice = f"Did you mean {', '.join(near)}?" if near else "Give its gene symbol or its accession."
        raise Error(f'The bait "{name}" is no single protein of {tests.table.origin.label}. {advice}')
    levels = tests.levels()
    bait = max(ids, key=lambda each: (bool(tests.has_moved[tests.place[each]]), levels[tests.place[each]]))
    if not tests.has_moved[tests.place[bait]]:
        log.warning(
            "The bait %s is not enriched. Check that the two groups are the right way round, and the pull-down. "
            "Abundances are given beside the most abundant hit.",
            name,
        )
    return bait


def _catalogue_for(lookup: ProteinIndex) -> Catalogue | None:
    organism, doubt = lookup.recognised
    if organism is None:
        log.warning("No known complexes were tested. %s", doubt)
        return None
    catalogue = builtin_catalogue(organism, BUILTIN, MAX_FDR)
    if catalogue.knowledge:
        log.info("Known complexes come from %s.", described(catalogue.knowledge))
    return catalogue


def _mined_among(result: Result, lookup: ProteinIndex, label: str) -> list[Candidate]:
    """A run's complexes among the proteins of a table."""
    shared = shared_between(lookup_of(result.network), lookup, (result.run["network"], label))
    found = []
    for each in result.without_variants().complexes:
        members = ids_of(each.members)
        positions = [frozenset(shared.in_second(member)) for member in members]
        absent = [result.proteins[member].name for member in members if member not in shared.first]
        found.append(Candidate(known_set(result.run["network"], title_of(each), None, positions, absent), each.rank))
    return found
