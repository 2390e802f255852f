"""Read stored networks, make one of them, and store that as `load` does."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

from mdsmine.analysis.catalogues import carried_over
from mdsmine.analysis.lookup import lookup_of
from mdsmine.errors import UsageError, checked_name
from mdsmine.inputs.combining import combined
from mdsmine.inputs.networks import from_tables
from mdsmine.jobs.load import store
from mdsmine.jobs.session import Session
from mdsmine.jobs.store_run import save_catalogue
from mdsmine.jobs.stored_network import OpenContents, StoredContents
from mdsmine.jobs.stored_runs import catalogues_of, read_network
from mdsmine.model.known import Catalogue
from mdsmine.model.summaries import CombineSummary
from mdsmine.progress import log
from mdsmine_loaders.flags import flag
from mdsmine_loaders.proteins.index import ProteinIndex
from mdsmine_procedures import networks
from mdsmine_procedures.connection import Transaction
from mdsmine_procedures.model import StoredNetwork


def combine(
    session: Session, sources: Sequence[str], name: str, *, replace: bool, dry_run: bool, detach: bool
) -> CombineSummary:
    if isinstance(sources, str) or len(sources) < 2 or not all(isinstance(each, str) for each in sources):
        raise UsageError("Give the names of two or more loaded networks. `mdsmine-db networks` lists them.")
    if len(set(sources)) < len(sources):
        raise UsageError("A network is named twice. Name each once.")
    if checked_name(name, "network") in sources:
        raise UsageError(f'"{name}" is one of the sources, and would be lost. Give {flag("network")} another name.')
    session.connect()
    session.progress("Reading and matching the networks", 0, None)
    read = {each: read_network(session.reading, each) for each in sources}
    tables, facts, contributions, ids = combined(name, read)
    summary = CombineSummary(
        network=name,
        status="dry run",
        proteins=facts["proteins"],
        interactions=facts["interactions"],
        sources=contributions,
        dropped_runs=[],
        dropped_annotations=0,
    )
    if dry_run:
        return summary
    catalogues = _inherited(session, read, ids, lambda: lookup_of(from_tables(tables, facts)))

    def add_catalogues(transaction: Transaction, network: StoredNetwork) -> None:
        contents = OpenContents(transaction, network)
        for title, catalogue in catalogues.items():
            save_catalogue(contents, title, catalogue)

    stored = store(session, facts, tables, replace=replace, detach=detach, then=add_catalogues)
    if catalogues and stored["status"] != "unchanged":
        log.info("It has the catalogues of its sources: %s.", ", ".join(catalogues))
    return {**summary, **stored}


def _inherited(
    session: Session,
    sources: Mapping[str, StoredContents],
    ids: Mapping[str, Mapping[str, str]],
    lookup: Callable[[], ProteinIndex],
) -> dict[str, Catalogue]:
    """The sources' catalogues, for the combined network. Of two of one name, the larger source's counts."""
    inherited: dict[str, Catalogue] = {}
    lookup = cache(lookup)
    for source in sorted(sources, key=lambda each: (-len(ids[each]), each)):
        with session.reading() as transaction:
            stored = catalogues_of(transaction, networks.choose(transaction, source))
        own = {name: each for name, each in stored.items() if not each.is_default and name not in inherited}
        sets = [carried_over(known, ids[source], lookup()) for known in sources[source].known_sets(own)] if own else []
        for name, catalogue in own.items():
            inherited[name] = catalogue._replace(
                sets=[each for each in sets if each.catalogue == name and each.proteins]
            )
    return {name: catalogue for name, catalogue in inherited.items() if catalogue.sets}
