"""Say how each complex stands to the known ones, and name it only after a set that it mostly is.

docs/reference/knowledge.md gives the rules in words.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import NamedTuple

from mdsmine.model.complex import title_from
from mdsmine.model.known import KnownSet, Resembled, is_curated, is_numbered

_MUCH_THE_SAME = 0.8 - 1e-9
# A larger set, such as the nucleus in the Gene Ontology, is a place and not a complex.
LARGEST_COMPLEX = 200
_NAMED_IN_A_FUSION = 3
# Two entries of one catalogue that overlap this much are versions of one complex, whatever their names.
_VERSIONS = 0.7


class Label(NamedTuple):
    status: str
    known_as: str | None
    resembled: list[tuple[KnownSet, Resembled]]

    @property
    def title(self) -> str | None:
        """The name for a variant, which has no status to go with it."""
        return title_from(self.status, self.known_as, ())


class _Shared(NamedTuple):
    known: KnownSet
    members: frozenset[str]
    filled: int  # how many of the set's positions they fill

    @property
    def is_mostly_here(self) -> bool:
        return 2 * self.filled > self.known.size


def labels_of(complexes: Sequence[Collection[str]], sets: Sequence[KnownSet]) -> list[Label]:
    listing = defaultdict(list)
    for place, known in enumerate(sets):
        for protein in known.proteins if known.size <= LARGEST_COMPLEX else ():
            listing[protein].append(place)
    labels = []
    for members in complexes:
        held = defaultdict(list)
        for member in members:
            for place in listing.get(member, ()):
                held[place].append(member)
        shared = [
            _Shared(sets[place], frozenset(ours), sets[place].filled_by(ours))
            for place, ours in held.items()
            if len(ours) > 1
        ]
        labels.append(_label(len(members), shared) if shared else Label("new", None, []))
    return labels


def _label(size: int, shared: list[_Shared]) -> Label:
    shared.sort(
        key=lambda each: (-_score(size, [each]), not is_curated(each.known.name), len(each.known.name), each.known[:2])
    )
    status, hosts = _judge(size, shared)
    name = _name(size, status, hosts)
    if not all(is_curated(each.known.name) for each in hosts):
        # A set without a name gives way to a curated one, unless that would deny that the complex is known.
        other, curated = _judge(size, [each for each in shared if is_curated(each.known.name)])
        if other_name := _name(size, other, curated):
            status, hosts, name = status if status == "known" else other, curated, other_name
    resembled = [(each.known, _resembled(each, shared)) for each in hosts]
    if status == "extends":
        pooled = hosts[0]._replace(members=hosts[0].members.union(resembled[0][1]["also"]))
        status = "known" if _score(size, [pooled]) >= _MUCH_THE_SAME else status
        name = name or _name(size, status, [pooled])
    return Label(status, name, resembled)


def _score(size: int, hosts: Sequence[_Shared]) -> float:
    """The overlap score of a complex with the union of some known sets."""
    shared: frozenset[str] = frozenset()
    missing = 0
    for each in hosts:
        shared = shared | each.members if shared else each.members
        missing += max(0, each.known.size - each.filled)
    return len(shared) ** 2 / (size * (len(shared) + missing))


def _judge(size: int, shared: Sequence[_Shared]) -> tuple[str, list[_Shared]]:
    """A complex's status, and the known sets that this rests on. `shared` has the best fit first."""
    if shared and _score(size, shared[:1]) >= _MUCH_THE_SAME:
        return "known", [shared[0]]
    if len(hosts := _fusion(size, shared)) > 1:
        return "joins", hosts
    for each in shared:
        common, lacking = len(each.members), each.known.size - each.filled
        is_most = 2 * common > size or (2 * common == size and common > 2)
        if each.is_mostly_here and size - common >= lacking and (2 if common == 2 else 4) * common >= size:
            return "extends", [each]
        if is_most:
            return "part", [each]
    return "new", []


def _fusion(size: int, shared: Sequence[_Shared]) -> list[_Shared]:
    """Sets that the complex holds at least half of, and that together account for it clearly better than one does."""
    free = [each for each in shared if 2 * each.filled >= each.known.size]
    hosts, covered = free[:1], set(free[0].members if free else ())

    def adds_enough(each: _Shared) -> bool:
        # Two versions of one complex, which differ in a few subunits, are no fusion.
        new = len(each.members - covered)
        return new >= max(2, size / 20, len(each.members) / 2) and 2 * len(covered - each.members) >= len(covered)

    while free := list(filter(adds_enough, free)):
        best = max(free, key=lambda each: _score(size, [*hosts, each]))
        if _score(size, [*hosts, best]) <= _score(size, hosts):
            break
        hosts.append(best)
        covered |= best.members
    is_better = bool(hosts) and _score(size, hosts) > 1.1 * _score(size, shared[:1])
    return hosts if is_better and 2 * len(covered) > size else []


def _name(size: int, status: str, hosts: Sequence[_Shared]) -> str | None:
    if not hosts or any(is_numbered(each.known.name) for each in hosts):
        return None
    if status == "joins":
        return " + ".join(first_few([each.known.name for each in hosts], _NAMED_IN_A_FUSION))
    common, known = len(hosts[0].members), hosts[0].known
    return known.name if 2 * common > size and (common > 2 or known.size == 2) else None


def first_few(names: list[str], most: int) -> list[str]:
    """The first names, and then how many more there are."""
    return names if len(names) <= most else [*names[:most], f"{len(names) - most} more"]


def _resembled(each: _Shared, shared: Sequence[_Shared]) -> Resembled:
    catalogue, name, accession, size, *_ = each.known
    also = {member for other in shared if _is_same_complex(each, other) for member in other.members} - each.members
    return Resembled(
        source=catalogue, name=name, accession=accession, size=size, listed=sorted(each.members), also=sorted(also)
    )


def _is_same_complex(host: _Shared, other: _Shared) -> bool:
    """Whether `other` is one more entry for the complex `host`. Within a catalogue, neighbours are kept apart."""
    ours, theirs = host.known, other.known
    if 2 * len(host.members & other.members) <= len(host.members) or theirs.size > 3 * ours.size:
        return False
    if ours.catalogue != theirs.catalogue or _stem(ours.name) == _stem(theirs.name):
        return True
    common = len(set(ours.proteins).intersection(theirs.proteins))
    return common**2 >= _VERSIONS * len(ours.proteins) * len(theirs.proteins)


@lru_cache(maxsize=4096)
def _stem(name: str) -> str:
    """A name without what follows it in brackets, and without the ", variant 2" of Complex Portal."""
    return re.sub(r" \(.*\)$|,[^,]* variant[^,]*$", "", name).lower()
