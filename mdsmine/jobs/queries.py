"""Run the user's Cypher or a ready query, with the network, run and protein looked up for it."""

import re
from collections.abc import Callable
from typing import Any

from mdsmine.analysis.lookup import lookup_of
from mdsmine.errors import UsageError
from mdsmine.jobs.session import Session
from mdsmine.jobs.stored_network import StoredContents, find
from mdsmine.model.result import DEFAULT_RUN
from mdsmine.progress import log
from mdsmine_loaders.flags import flag, option_name
from mdsmine_procedures import networks, runs, user_queries
from mdsmine_procedures.connection import Connection, Row
from mdsmine_procedures.ready_queries import ready_query


def query(
    session: Session,
    cypher: str | None,
    name: str | None,
    parameters: dict[str, Any],
    network: str | None,
    run: str,
    *,
    write: bool,
) -> list[Row]:
    connect = session.connect
    if (cypher is None) == (name is None):
        raise UsageError(f"Give either Cypher or {flag('name')}. `mdsmine-db queries` lists the ready queries.")
    if cypher is None:
        cypher, parameters = _ready(connect, str(name), parameters, network, run)
    else:
        used = set(re.findall(r"\$(network|run)\b", cypher)) - parameters.keys()
        if (network is not None and "network" not in used) or (run != DEFAULT_RUN and "run" not in used):
            raise UsageError(
                f"{option_name('network')} and {flag('run')} only fill in $network and $run, as in (c:Complex "
                "{network: $network})."
            )
        parameters = {"run": run} | parameters
        if "network" in used:
            with connect().reading() as transaction:
                parameters["network"] = networks.choose(transaction, network).name
    connection = connect()
    session.progress("Waiting for the query", 0, None)
    rows, changes = user_queries.run(connection, cypher, parameters, write=write)
    if changes:
        log.info("%s.", ", ".join(f"{count:,} {what.replace('_', ' ')}" for what, count in changes.items()))
    return rows


def _ready(
    connect: Callable[[], Connection], name: str, given: dict[str, Any], network: str | None, run: str
) -> tuple[str, dict[str, Any]]:
    ready = ready_query(name)
    if missing := min(ready.required.keys() - given.keys(), default=None):
        raise UsageError(f"{ready.name} needs {flag('param', f'{missing}=VALUE')}: {ready.required[missing]}.")
    if unknown := min(given.keys() - {*ready.required, *ready.defaults, "network", "run"}, default=None):
        raise UsageError(f"{ready.name} has no parameter {unknown}. `mdsmine-db queries` lists its parameters.")
    texts = {key: str(value) for key, value in given.items() if key not in ready.defaults}
    parameters = ready.defaults | {"run": run} | given | texts
    with connect().reading() as transaction:
        stored = networks.choose(transaction, texts.get("network", network))
        if stored.in_place and ":Protein" in ready.cypher:
            raise UsageError(f'{ready.name} speaks of loaded proteins, and "{stored.name}" is a graph of your own.')
        for key in ("run", "other"):
            if f"${key}" in ready.cypher:
                runs.choose(transaction, stored, parameters[key])
        if "protein" in parameters:
            parameters["protein"] = find(transaction, stored, parameters["protein"]).id
    if "genes" in parameters:
        genes = given["genes"] if isinstance(given["genes"], list) else parameters["genes"].split(",")
        lookup = lookup_of(StoredContents(connect().reading, stored))
        parameters["genes"] = sorted(set(lookup.find_all(str(gene).strip() for gene in genes).values()))
    of_run = f', run "{parameters["run"]}"' if "$run" in ready.cypher else ""
    log.info('Network "%s"%s.', stored.name, of_run)
    return ready.cypher, parameters | {"network": stored.name}
