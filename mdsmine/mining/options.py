"""What the user asks of the miner. The options of the command `mine` are made from this record."""

import math
from dataclasses import asdict, dataclass, field, fields
from numbers import Integral, Real
from typing import NamedTuple, TypeVar

from mdsmine.errors import UsageError

PARTITION_SIZE = 1000
GAMMA = 3.0
EPSILON = 0.1
BUDGET = 100_000
MDS, SCALE = "The paper's method (mds)", "Scale"
_MDS_ONLY = ("theta", "gamma", "k", "as_published", "branching", "epsilon", "budget")

T = TypeVar("T")


class Range(NamedTuple):
    kind: type[int] | type[float]
    low: float
    high: float
    wording: str

    def holds(self, value: object) -> bool:
        return isinstance(value, Integral if self.kind is int else Real) and self.low <= value <= self.high  # type: ignore[operator]


class About(NamedTuple):
    """An option's help, the word that stands for its value there, the heading that it comes under, and its range."""

    help: str
    value: str | None = None
    group: str | None = None
    range: Range | None = None


def _option(default: T, about: About) -> T:
    return field(default=default, metadata={"about": about})


def _whole(low: int, high: int = 2**31 - 1) -> Range:
    return Range(int, low, high, f"a whole number, {low} or more")


@dataclass
class MineOptions:
    """The options of `mine` that decide what is found. docs/commands.md describes each."""

    method: str | None = _option(
        None,
        About(
            "adaptive (the default) needs no settings. mds is the method of Ma et al., and is chosen by --theta.",
            "mds|adaptive",
        ),
    )
    theta: float | None = _option(
        None,
        About(
            "Find sets of at least this density: the mean weight over all pairs of members, from 0 to 1.",
            "X",
            MDS,
            Range(float, 0, 1, "between 0 and 1"),
        ),
    )
    gamma: float | None = _option(
        None,
        About(
            "Stop adding complexes once they cover fewer than this many proteins each, on average. By default, 3.",
            "X",
            MDS,
            Range(float, 0, math.nextafter(math.inf, 0), "0 or more"),
        ),
    )
    k: int | None = _option(
        None, About("Keep at most this many complexes, chosen to cover the most proteins.", "N", MDS, _whole(1))
    )
    keep_all: bool = _option(False, About("Store every good outline as a complex, however much they overlap."))
    as_published: bool = _option(
        False,
        About(
            "Repeat the paper's experiments: grow sets on the whole network, and do not extend or merge them.",
            None,
            MDS,
        ),
    )
    branching: float | None = _option(
        None,
        About(
            "Also search for the sets that greedy growth passes by. F is above 0 and up to 1, "
            "and a lower value searches more.",
            "F",
            MDS,
            Range(float, 1e-9, 1, "above 0 and at most 1"),
        ),
    )
    epsilon: float | None = _option(
        None,
        About(
            "With --branching, how much coverage the final choice of sets may give up for speed. By default, 0.1.",
            "X",
            MDS,
            Range(float, 0.001, 0.499, "between 0.001 and 0.499"),
        ),
    )
    budget: int | None = _option(
        None,
        About(
            "With --branching, the most steps that the search may take. By default, 100000.", "N", MDS, _whole(0, 2**62)
        ),
    )
    min_size: int = _option(
        3, About("The fewest proteins in a complex. By default, 3. With 2, pairs are listed too.", "N", None, _whole(2))
    )
    evidence: bool = _option(True, About("Mine the weights alone, without publications, counts or STRING's channels."))
    partition_size: int = _option(
        PARTITION_SIZE,
        About(
            "With --theta, the network is mined in parts of this many proteins. By default, 1000.",
            "N",
            SCALE,
            _whole(2),
        ),
    )
    workers: int | None = _option(
        None,
        About(
            "The number of threads to mine with. By default, one for each core.",
            "N",
            SCALE,
            Range(int, 1, 1024, "a whole number from 1 to 1024"),
        ),
    )

    def __post_init__(self) -> None:
        for name, about in described().items():
            if about.range is not None and (value := getattr(self, name)) is not None:
                if not about.range.holds(value):
                    raise UsageError(f"{_flag(name)} must be {about.range.wording}, not {value}.")
                setattr(self, name, about.range.kind(value))
        if self.evidence not in (True, False):
            raise UsageError("Here evidence is True or False. Name a column of evidence when you read the network.")
        self.method = self.method or ("adaptive" if self.theta is None else "mds")
        self._check_together()
        if self.branching is not None:
            self.epsilon = EPSILON if self.epsilon is None else self.epsilon
            self.budget = BUDGET if self.budget is None else self.budget
        elif self.method == "mds" and not (self.as_published or self._given("gamma", "k", "keep_all")):
            self.gamma = GAMMA

    def _given(self, *names: str) -> list[str]:
        return [_flag(name) for name in names if getattr(self, name) is not None and getattr(self, name) is not False]

    def _check_together(self) -> None:
        if self.method not in ("mds", "adaptive"):
            raise UsageError(f"--method must be mds or adaptive, not {self.method}.")
        if self.method == "adaptive" and (given := self._given(*_MDS_ONLY)):
            remedy = "Leave it out." if self.theta is not None else "Give --theta as well, such as --theta 0.8."
            raise UsageError(f"{given[0]} belongs to the method mds, not to adaptive. {remedy}")
        if self.method == "mds" and self.theta is None:
            raise UsageError("--method mds needs a density, such as --theta 0.8.")
        if self.branching is None and (given := self._given("epsilon", "budget")):
            raise UsageError(f"{given[0]} belongs to the branching search. Give --branching as well.")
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
                raise UsageError(f"Give either {given[0]} or {given[1]}, not both.")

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
    def is_partitioned(self) -> bool:
        return self.form in ("adaptive", "partitioned")

    def parameters(self) -> dict[str, object]:
        """What a run must record to be repeated."""
        idle = {"method", "workers", "evidence"} | (set() if self.form == "partitioned" else {"partition_size"})
        given = {n: v for n, v in asdict(self).items() if v is not None and v is not False and n not in idle}
        return given if self.evidence else given | {"evidence": False}


def described() -> dict[str, About]:
    return {each.name: each.metadata["about"] for each in fields(MineOptions)}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
