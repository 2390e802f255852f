"""Read stored networks, make one of them, and store that as `load` does."""

from collections.abc import Sequence

from mdsmine.errors import UsageError
from mdsmine.inputs.combining import combined
from mdsmine.jobs.load import store
from mdsmine.jobs.session import Session
from mdsmine.jobs.stored_runs import read_network
from mdsmine.model import names
from mdsmine.model.summaries import CombineSummary


def combine(
    session: Session, sources: Sequence[str], name: str, *, replace: bool, dry_run: bool, detach: bool
) -> CombineSummary:
    if isinstance(sources, str) or len(sources) < 2 or not all(isinstance(each, str) for each in sources):
        raise UsageError("Give the names of two or more loaded networks. `mdsmine-db networks` lists them.")
    if len(set(sources)) < len(sources):
        raise UsageError("A network is named twice. Name each once.")
    if names.checked(name, "network") in sources:
        raise UsageError(f'"{name}" is one of the sources, and would be lost. Give --network another name.')
    session.connect()
    session.progress("Reading and matching the networks", 0, None)
    tables, facts, contributions = combined(name, {each: read_network(session.reading, each) for each in sources})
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
    return {**summary, **store(session, facts, tables, replace=replace, detach=detach)}
