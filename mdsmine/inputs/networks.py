"""Whatever `mdsmine.mine` and `mdsmine.combine` are given, as networks."""

from collections.abc import Mapping

from mdsmine.errors import UsageError
from mdsmine.inputs.held import HeldNetwork, from_networkx, from_tables
from mdsmine.inputs.sources import Source, facts_of, is_frame, is_graph, read_source
from mdsmine.model import names
from mdsmine.model.network import Contents, Network, contents_of
from mdsmine.progress import silent
from mdsmine_loaders.options import ReadOptions


def read_network(source: Source, options: ReadOptions) -> HeldNetwork:
    tables = read_source(source, options, silent)
    return from_tables(tables, facts_of(source, options, tables))


def sources_in(given: object) -> dict[str, Contents]:
    """The networks that `mdsmine.combine` is given, by name."""
    if isinstance(given, Mapping):
        return {names.checked(str(name), "network"): contents_in(source) for name, source in given.items()}
    if not isinstance(given, list | tuple):
        raise UsageError('combine takes a dict of networks, such as {"string": network, "ours": table}.')
    sources = {network.facts["name"]: network for network in map(contents_in, given)}
    if len(sources) < len(given):
        raise UsageError('Two of these networks have one name. Name them, as in {"string": network, "ours": table}.')
    return sources


def contents_in(source: "Network | Source") -> Contents:
    return contents_of(source) if isinstance(source, Network) else read_network(source, ReadOptions())


def in_memory(given: object, options: ReadOptions) -> HeldNetwork:
    if is_frame(given):
        return read_network(given, options)
    if is_graph(given):
        return from_networkx(given, options)
    if not isinstance(given, Network):
        raise UsageError(
            f"mine takes a networkx graph, a pandas or polars DataFrame, or a Network, not {type(given).__name__}. "
            "Use mdsmine.read for a file."
        )
    if options.given():
        raise UsageError(f"For a Network, give {' and '.join(options.given())} to mdsmine.read.")
    contents = contents_of(given)
    if isinstance(contents, HeldNetwork):
        return contents
    held = from_networkx(contents.to_networkx(), options)
    held.facts |= contents.facts
    return held
