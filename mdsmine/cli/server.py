"""The commands under `server`."""

import os
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mdsmine.cli import terminal
from mdsmine.cli.shared import Command, Group, Json, flag
from mdsmine.mining.compiling import compiling_meanwhile

if TYPE_CHECKING:
    from mdsmine.server.local import LocalServer

app = typer.Typer(cls=Group, help="Start, stop or ask about the local Neo4j.", no_args_is_help=True)


def _local() -> "LocalServer":
    from mdsmine.server.local import LocalServer

    if os.environ.get("NEO4J_URI"):
        terminal.tell("NEO4J_URI is set, so other commands use that server. This one is about the local server.")
    return LocalServer()


def _print_status(server: "LocalServer", json: bool) -> None:
    from mdsmine.server import damage

    running = server.status()
    facts: dict[str, Any] = {
        "running": running is not None,
        "home": str(server.home),
        "version": server.store_version(),
    }
    facts |= {"uri": running and running.uri, "pid": running and running.pid, "browser": None}
    if running and running.browser_port:
        facts["browser"] = f"http://127.0.0.1:{running.browser_port}/browser/"
    for copy in damage.copies(server.home):
        terminal.tell(f"A transaction log that Neo4j found damaged is kept in {copy}. Delete it once you miss nothing.")
    if json:
        terminal.say_json(facts)
    elif running:
        terminal.say(
            f"Neo4j {running.version} is running at {running.uri} (process {running.pid}, data in {server.home})."
        )
        if facts["browser"]:
            terminal.say(f"Neo4j Browser: {facts['browser']}  Log in with what `mdsmine-db server env` prints.")
    else:
        terminal.say(f"Neo4j is not running (data in {server.home}).")


@app.command(cls=Command)
def start(
    browser: Annotated[
        bool, flag("--browser", "Also serve Neo4j Browser. Restarts a server that runs without.")
    ] = False,
    json: Json = False,
) -> None:
    """Start it now. Any command that needs it would do so too.

    Example: mdsmine-db server start --browser
    """
    server = _local()
    with compiling_meanwhile(terminal.progress, is_wanted=server.status() is None):
        server.start(browser=browser, progress=terminal.progress)
    _print_status(server, json)


@app.command(cls=Command)
def stop(json: Json = False) -> None:
    """Stop it. Its data stays.

    Example: mdsmine-db server stop
    """
    stopped = _local().stop(terminal.progress)
    if json:
        terminal.say_json({"running": False, "stopped": stopped})
    else:
        terminal.say("Stopped Neo4j." if stopped else "Neo4j was not running.")


@app.command(cls=Command)
def status(json: Json = False) -> None:
    """Say whether it runs, and where.

    Example: mdsmine-db server status
    """
    _print_status(_local(), json)


@app.command(cls=Command)
def env(json: Json = False) -> None:
    """Print its address and password for other clients. Starts it if need be.

    Example: mdsmine-db server env > neo4j.env
    """
    from mdsmine.server.local import USER

    server = _local()
    lines = {"NEO4J_URI": server.start(progress=terminal.progress).uri, "NEO4J_USERNAME": USER}
    lines |= {"NEO4J_PASSWORD": server.password(), "NEO4J_DATABASE": "neo4j"}
    if json:
        terminal.say_json(lines)
    else:
        terminal.say("\n".join(f"{name}={value}" for name, value in lines.items()))
