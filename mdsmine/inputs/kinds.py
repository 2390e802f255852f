"""What kind of thing the user has given: a path, a data frame or a graph."""

import os

from mdsmine_loaders import graphs


def is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def is_frame(source: object) -> bool:
    """Told without importing pandas, which need not be installed."""
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    return not kinds.isdisjoint({("pandas", "DataFrame"), ("polars", "DataFrame"), ("polars", "LazyFrame")})


def is_graph(source: object) -> bool:
    # A data frame has its columns as attributes, and they could be called "nodes" and "edges".
    return graphs.is_graph(source) and not is_frame(source)
