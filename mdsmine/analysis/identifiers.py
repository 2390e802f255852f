"""Find which of our identifiers a reference uses."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

from mdsmine.errors import Error
from mdsmine.model.network import Contents, Protein
from mdsmine.model.summaries import Identified
from mdsmine.progress import log
from mdsmine_loaders import identifiers, organisms
from mdsmine_loaders.references.sets import Known, Reference

# Among kinds that match equally well, the earlier is the safer.
_KINDS = ("id", "systematic_name", "uniprot", "entrez", "name")
# Shares of the smaller of the two sets of proteins. Unrelated organisms share a few symbols by chance.
_REFUSE_BELOW, _WARN_BELOW = 0.05, 0.3


@dataclass
class Translation:
    """A reference, and our proteins in its identifiers. All are in upper case."""

    kind: str
    sets: list[tuple[Known, frozenset[str]]]
    labels: dict[str, str]  # by our id
    ids: dict[str, list[str]]  # by label
    matched: int
    listed: int

    def label_of(self, protein: str) -> str:
        return self.labels.get(protein, f"\t{protein}")  # No file can name it, but it counts.

    def ids_of(self, labels: Iterable[str]) -> list[str]:
        return [protein for label in labels for protein in self.ids.get(label, [])]

    def summary(self) -> Identified:
        return {"identifier": self.kind, "matched": self.matched, "reference_proteins": self.listed}


def translate(reference: Reference, network: Contents) -> Translation:
    for warning in reference.warnings:
        log.warning("%s", warning)
    proteins = network.describe()
    sets = _of_our_organism(reference, proteins)
    others = cache(partial(_sole_owners, network, identifiers.ACCESSION))
    best: Translation | None = None
    for column in sets[0].members:
        written = [(known, frozenset(member.upper() for member in known.members.get(column, ()))) for known in sets]
        has_accessions = _are_accessions(member for _, members in written for member in members)
        for kind in _KINDS:
            if kind == "id" and column == "Entrez" and any(each.entrez not in (None, each.id) for each in proteins):
                continue  # BioGRID's own ids are numbers too.
            labels = {each.id: label.upper() for each in proteins if (label := getattr(each, kind))}
            ids = defaultdict(list)
            for protein, label in labels.items():
                ids[label].append(protein)
            groups = written
            if has_accessions and kind in ("id", "uniprot") and _are_accessions(ids):
                # A protein's other accessions stand for the one that it is known by.
                same = {
                    other: labels[owner] for other, owner in others().items() if owner in labels and other not in ids
                }
                groups = [(known, frozenset(same.get(each, each) for each in members)) for known, members in written]
            listed = {member for _, members in groups for member in members}
            matched = len(listed.intersection(ids))
            # A safer identifier keeps its place unless a later one matches clearly more.
            if best is None or matched > best.matched * 1.1:
                best = Translation(kind, groups, labels, dict(ids), matched, len(listed))
    assert best is not None
    if best.kind in ("id", "name", "systematic_name") and best.matched < best.listed:
        _add_old_symbols(best, network, proteins)

    share = best.matched / max(1, min(best.listed, len(proteins)))
    if share < _REFUSE_BELOW or best.matched < 2:
        theirs = sorted({member for _, members in best.sets[:3] for member in members})[:3]
        ours = dict.fromkeys(getattr(protein, kind) for protein in proteins[:2] for kind in _KINDS)
        raise Error(
            f"Only {best.matched:,} of the {best.listed:,} proteins in {reference.label} are in the network: it uses "
            f"identifiers such as {', '.join(theirs)}, and the network has {', '.join(filter(None, ours))}.\n"
            "Check that both are of one organism. `mdsmine-db names FILE` gives the network more identifiers."
        )
    said = f"{reference.label}: {best.matched:,} of its {best.listed:,} proteins matched ours by {best.kind}."
    if share < _WARN_BELOW:
        log.warning("%s That is few: check the organism.", said)
    else:
        log.info("%s", said)
    return best


def _are_accessions(labels: Iterable[str]) -> bool:
    return any(map(identifiers.protein_of, islice(labels, 50)))


def _sole_owners(network: Contents, pattern: str) -> dict[str, str]:
    """The aliases that match `pattern` and that only one protein has, each with that protein's id."""
    owners = defaultdict(set)
    for alias, protein in network.aliases(pattern):
        owners[alias.upper()].add(protein)
    return {alias: min(ids) for alias, ids in owners.items() if len(ids) == 1}


def _add_old_symbols(found: Translation, network: Contents, proteins: Sequence[Protein]) -> None:
    """Let a member that matched nothing stand for the protein that has it as an alias.

    That is not done if the reference also lists the protein by its own name, since it then means two genes.
    """
    listed = {member for _, members in found.sets for member in members}
    symbols = {protein.name.upper() for protein in proteins}
    same = {
        alias: found.labels[owner]
        for alias, owner in _sole_owners(network, r".*\D.*").items()
        if alias in listed
        and alias not in found.ids
        and alias not in symbols
        and found.labels.get(owner, alias) not in listed
    }
    found.sets = [(known, frozenset(same.get(each, each) for each in members)) for known, members in found.sets]
    listed = {same.get(member, member) for member in listed}
    found.matched, found.listed = len(listed.intersection(found.ids)), len(listed)


def _of_our_organism(reference: Reference, proteins: Sequence[Protein]) -> list[Known]:
    """CORUM mixes species, whose gene symbols are often the same."""
    ours = {organisms.species(protein.taxon) for protein in proteins if protein.taxon}
    theirs = {known.taxon for known in reference.sets if known.taxon}
    if not ours or not theirs:
        return reference.sets
    if ours.isdisjoint(theirs):
        sides = (", ".join(map(organisms.describe, sorted(taxa)[:5])) for taxa in (theirs, ours))
        raise Error(
            "None of its proteins can match: {} is about {}, and the network about {}.\nUse a reference for the "
            "network's organism.".format(reference.label, *sides)
        )
    return [known for known in reference.sets if known.taxon in ours]
