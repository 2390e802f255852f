"""What the user asks of the miner. The options of the command `mine` are made from this record."""

import math
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import NamedTuple

from mdsmine.errors import UsageError
from mdsmine_loaders.flags import flag, option_name
from mdsmine_loaders.options import option

PARTITION_SIZE = 1000
GAMMA = 3.0
EPSILON = 0.1
BUDGET = 100_000
MDS, SCALE = "The paper's method (mds)", "Scale"
_MDS_ONLY = ("theta", "gamma", "k", "as_published", "branching", "epsilon", "budget")


class Range(NamedTuple):
    kind: type[int] | type[float]
    low: float
    high: float
    wording: str

    def holds(self, value: object) -> bool:
        return isinstance(value, Integral if self.kind is int else Real) and self.low <= value <= self.high  # type: ignore[operator]


def _whole(low: int, high: int = 2**31 - 1) -> Range:
    return Range(int, low, high, f"a whole number, {low} or more")


@dataclass
class MineOptions:
    """The options of `mine` that decide what is found. docs/reference/commands.md describes each."""

    method: str | None = option(
        None,
        "adaptive (the default) needs no settings. mds is the method of Ma et al., and is chosen by --theta.",
        "mds|adaptive",
    )
    theta: float | None = option(
        None,
        "Find sets of at least this density: the mean weight over all pairs of members, from 0 to 1.",
        "X",
        MDS,
        range=Range(float, 0, 1, "between 0 and 1"),
    )
    gamma: float | None = option(
        None,
        "Stop adding complexes once they cover fewer than this many proteins each, on average. By default, 3.",
        "X",
        MDS,
        range=Range(float, 0, math.nextafter(math.inf, 0), "0 or more"),
    )
    k: int | None = option(
        None, "Keep at most this many complexes, chosen to cover the most proteins.", "N", MDS, range=_whole(1)
    )
    keep_all: bool = option(False, "Store every good outline as a complex, however much they overlap.")
    as_published: bool = option(
        False,
        "Repeat the paper's experiments: grow sets on the whole network, and do not extend or merge them.",
        group=MDS,
    )
    branching: float | None = option(
        None,
        "Also search for the sets that greedy growth passes by. F is above 0 and up to 1, "
        "and a lower value searches more.",
        "F",
        MDS,
        range=Range(float, 1e-9, 1, "above 0 and at most 1"),
    )
    epsilon: float | None = option(
        None,
        "With --branching, how much coverage the final choice of sets may give up for speed. By default, 0.1.",
        "X",
        MDS,
        range=Range(float, 0.001, 0.499, "between 0.001 and 0.499"),
    )
    budget: int | None = option(
        None,
        "With --branching, the most steps that the search may take. By default, 100000.",
        "N",
        MDS,
        range=_whole(0, 2**62),
    )
    min_size: int = option(
        3, "The fewest proteins in a complex. By default, 3. With 2, pairs are listed too.", "N", range=_whole(2)
    )
    evidence: bool = option(True, "Mine the weights alone, without publications, counts, channels or baits.")
    co_purification: bool = option(True, "Do not infer pairs from the proteins that come down together.")
    knowledge: bool = option(True, "Do not name the complexes after the built-in catalogue.")
    partition_size: int = option(
        PARTITION_SIZE,
        "With --theta, the network is mined in parts of this many proteins. By default, 1000.",
        "N",
        SCALE,
        range=_whole(2),
    )
    workers: int | None = option(
        None,
        "The number of threads to mine with. By default, one for each core.",
        "N",
        SCALE,
        range=Range(int, 1, 1024, "a whole number from 1 to 1024"),
    )

    def __post_init__(self) -> None:
        for each in fields(self):
            allowed, value = each.metadata.get("range"), getattr(self, each.name)
            if allowed is not None and not (value is None and each.default is None):
                if not allowed.holds(value):
                    raise UsageError(f"{option_name(each.name)} must be {allowed.wording}, not {value}.")
                setattr(self, each.name, allowed.kind(value))
        if self.evidence not in (True, False):
            raise UsageError("Here evidence is True or False. Name a column of evidence when you read the network.")
        if self.co_purification not in (True, False):
            raise UsageError("co_purification is True or False. Name a column of baits when you read the network.")
        if self.knowledge not in (True, False):
            raise UsageError("knowledge is True or False. Give a catalogue of your own to annotate.")
        self.method = self.method or ("adaptive" if self.theta is None else "mds")
        self._check_together()
        if self.branching is not None:
            self.epsilon = EPSILON if self.epsilon is None else self.epsilon
            self.budget = BUDGET if self.budget is None else self.budget
        elif self.method == "mds" and not (self.as_published or self._given("gamma", "k", "keep_all")):
            self.gamma = GAMMA

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) is not None and getattr(self, name) is not False]

    def _check_together(self) -> None:
        if self.method not in ("mds", "adaptive"):
            raise UsageError(f"{option_name('method')} must be mds or adaptive, not {self.method}.")
        if self.method == "adaptive" and (given := self._given(*_MDS_ONLY)):
            remedy = (
                "Leave it out."
                if self.theta is not None
                else f"Give {flag('theta')} as well, such as {flag('theta', 0.8)}."
            )
            raise UsageError(f"{option_name(given[0])} belongs to the method mds, not to adaptive. {remedy}")
        if self.method == "mds" and self.theta is None:
            raise UsageError(f"{option_name('method')} mds needs a density, such as {flag('theta', 0.8)}.")
        if self.branching is None and (given := self._given("epsilon", "budget")):
            raise UsageError(
                f"{option_name(given[0])} belongs to the branching search. Give {flag('branching')} as well."
            )
        rivals = [
            ("gamma", "k"),
            ("gamma", "keep_all"),
            ("gamma", "branching"),
            ("as_published", "branching"),
        ]
        if self.branching is None:
            rivals.append(("k", "keep_all"))
        for pair in rivals:
            if len(given := self._given(*pair)) == 2:
                raise UsageError(f"Give either {flag(given[0])} or {flag(given[1])}, not both.")

    @property
    def form(self) -> str:
        """Which entry of the table of methods runs."""
        if self.method == "adaptive":
            return "adaptive"
        return "as published" if self.as_published else "partitioned" if self.branching is None else "branching"

    @property
    def density(self) -> float:
        """theta, which every form of mds has."""
        assert self.theta is not None
        return self.theta

    @property
    def uses_evidence(self) -> bool:
        """The paper's method is defined on the weights."""
        return self.evidence and self.method == "adaptive"

    @property
    def uses_purifications(self) -> bool:
        return self.co_purification and self.uses_evidence

    @property
    def is_partitioned(self) -> bool:
        return self.form in ("adaptive", "partitioned")

    def parameters(self) -> dict[str, object]:
        """What a run must record to be repeated. A switch is recorded only where it is not at its default."""
        idle = {"method", "workers"} | (set() if self.form == "partitioned" else {"partition_size"})
        recorded = {}
        for each in fields(self):
            value = getattr(self, each.name)
            is_usual = value is None or (each.type is bool and value == each.default)
            if each.name not in idle and not is_usual:
                recorded[each.name] = value
        return recorded
