"""Find protein complexes in interaction networks, in memory or in Neo4j.

The names in `__all__` are the public API. They are imported on first use, so that
`mdsmine-db --help` does not pay for numba, polars or the Neo4j driver.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mdsmine.errors import Error
from mdsmine.version import VERSION

if TYPE_CHECKING:
    from mdsmine.api import combine, mine, read
    from mdsmine.complexes import Complexes
    from mdsmine.database import Database, connect
    from mdsmine.experiments import contrast
    from mdsmine.model.complex import Complex, Variant
    from mdsmine.model.network import Network

__version__ = VERSION
__all__ = [
    "Complex",
    "Complexes",
    "Database",
    "Error",
    "Network",
    "Variant",
    "combine",
    "connect",
    "contrast",
    "mine",
    "read",
]

_MODULES = {
    "Complex": "model.complex",
    "Complexes": "complexes",
    "Database": "database",
    "Network": "model.network",
    "Variant": "model.complex",
    "combine": "api",
    "connect": "database",
    "contrast": "experiments",
    "mine": "api",
    "read": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'mdsmine' has no attribute {name!r}")
    return getattr(import_module(f"mdsmine.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
