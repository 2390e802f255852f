"""A network, and what analysis and output may ask of one, whether it is in memory or in a database."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, NotRequired, Protocol, TypedDict

from mdsmine.model.known import Catalogue, KnownSet
from mdsmine_loaders.proteins.identifiers import Protein as Protein

if TYPE_CHECKING:
    import networkx
    import polars

    from mdsmine.model.arrays import WeightTable

# What a combined network is called unless the user names it.
COMBINED = "combined"
# The formats of the networks that are made from tables of samples.
PULL_DOWNS, PROFILES = "pull-downs", "profiles"


class Interaction(NamedTuple):
    first: str  # the lower of the two ids
    second: str
    weight: float
    evidence: Mapping[str, object]


# By either protein of a pair, and then by the other.
Weights = Mapping[str, dict[str, float]]


def weights_of(interactions: Iterable[Interaction]) -> Weights:
    """The highest weight of each pair. Any other protein has no partners."""
    weights: dict[str, dict[str, float]] = defaultdict(dict)
    for first, second, weight, _ in interactions:
        if weight >= weights[first].get(second, weight):
            weights[first][second] = weights[second][first] = weight
    return weights


class NetworkFacts(TypedDict):
    """The properties of a `Network` node. A network in memory has those that do not come from storing it."""

    name: str
    format: str
    source: str
    options: dict[str, object]
    release: NotRequired[str]
    sha256: NotRequired[str]
    proteins: NotRequired[int]
    interactions: NotRequired[int]
    baits: NotRequired[int]  # the number of proteins that were a bait; not recorded before release 0.5
    format_version: NotRequired[int]
    loaded_at: NotRequired[str]
    evidence: NotRequired[str]  # one of `evidence.KINDS`
    sources: NotRequired[list["NetworkFacts"]]  # of a combined network, as they were when it was made
    # For the one among those beside which all others are small: the places among the sorted ids of what they add to it.
    added: NotRequired[list[int]]
    unit: NotRequired[float]  # and its typical strength


class Tables(NamedTuple):
    """A whole network in the form in which the readers give it."""

    proteins: "polars.DataFrame"
    pairs: "polars.DataFrame"
    evidence: str | None  # one of `evidence.KINDS`


def source_names(facts: NetworkFacts) -> list[str]:
    """The networks that this one was combined from, if any."""
    return [source["name"] for source in facts.get("sources", ())]


def settings_of(facts: NetworkFacts) -> dict[str, object]:
    """The options that a network was read with, without those that only record the digests of other files."""
    return {
        name: value for name, value in facts["options"].items() if name not in ("info", "aliases", "names", "samples")
    }


class Contents(Protocol):
    """What a `Network` holds."""

    @property
    def facts(self) -> NetworkFacts: ...

    def nodes(self) -> Sequence[Hashable]:
        """What complexes have as members, sorted by text."""

    def ids(self) -> Sequence[str]:
        """The ids of the proteins that could be in a complex. Matches are tested against these."""

    def describe(self, ids: Collection[str] | None = None) -> list[Protein]:
        """These proteins, sorted by id. For all proteins, the long descriptions may be left out."""

    def proteins(self, members: Collection[Hashable]) -> Mapping[Hashable, Protein]:
        """The same by member. A graph can have two nodes with one id, such as 1 and "1"."""

    def aliases(self) -> list[tuple[str, str]]:
        """Each alias, with the id of its protein."""

    def interactions(self, ids: Collection[str]) -> Iterator[Interaction]:
        """The interactions among these proteins. A pair may come more than once, and its highest weight counts."""

    def evidence(self, groups: Sequence[Collection[str]]) -> Iterator[Interaction]:
        """The interactions within any of these groups that have more to them than a weight."""

    def weights(self) -> "WeightTable":
        """The highest weight of each pair of the whole network."""

    def partners(self, ids: Collection[str]) -> dict[str, dict[str, float]]:
        """For each of these proteins, the weights of its interactions by the partners' ids."""

    def degrees(self, ids: Collection[str]) -> dict[str, int]:
        """The number of each one's interactions."""

    def baits(self) -> set[str] | None:
        """The ids of the baits, if every interaction says which was its bait."""

    def publication_sizes(self) -> dict[str, int]:
        """The number of interactions that name each publication."""

    def known_sets(self, catalogues: Mapping[str, Catalogue]) -> list[KnownSet]:
        """Those of these catalogues, which are stored with it."""

    def tables(self) -> Tables:
        """All of it, with the evidence that its kind of network has."""

    def to_networkx(self) -> "networkx.Graph": ...


class Network:
    """Proteins and their interactions. It cannot be changed.

    Get one from `mdsmine.read` or `mdsmine.combine`, or as the `network` of any `Complexes`.

    Examples
    --------
    >>> import mdsmine, polars
    >>> network = mdsmine.read(polars.DataFrame({"bait": ["ARP2", "ARP2"], "prey": ["ARP3", "ARC18"]}))
    >>> network
    <Network of 3 proteins and 2 interactions>
    >>> network.proteins
    ('ARC18', 'ARP2', 'ARP3')
    """

    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    @property
    def proteins(self) -> tuple[Hashable, ...]:
        """The proteins' ids, sorted."""
        return tuple(self._contents.nodes())

    @property
    def interactions(self) -> int:
        """The number of interacting pairs."""
        recorded = self._contents.facts.get("interactions")
        return int(self.to_networkx().number_of_edges()) if recorded is None else recorded

    def to_networkx(self) -> "networkx.Graph":
        """Copy the network into a networkx graph.

        Returns
        -------
        networkx.Graph
            Its nodes are the proteins' ids. Nodes and edges have the properties that the database would hold,
            such as `name` and `weight`. `mdsmine.mine` still finds the evidence in it, also after you edit it.

        Examples
        --------
        >>> import mdsmine, polars
        >>> table = polars.DataFrame({"bait": ["ARP2"], "prey": ["ARP3"], "score": [0.9]})
        >>> list(mdsmine.read(table).to_networkx().edges(data=True))
        [('ARP2', 'ARP3', {'weight': 0.9, 'baits': ['ARP2']})]
        """
        return self._contents.to_networkx()

    def __repr__(self) -> str:
        return f"<Network of {len(self.proteins):,} proteins and {self.interactions:,} interactions>"


def contents_of(network: Network) -> Contents:
    return network._contents
