"""The list of commands."""

import inspect
from typing import Annotated

import typer

from mdsmine.cli import answers, demo, loading, mining, querying, server, shared, terminal
from mdsmine.version import VERSION

app = typer.Typer(
    help="Find protein complexes in STRING and BioGRID networks, and query them in Neo4j.",
    epilog="Start with: mdsmine-db demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,  # They would print local variables, such as a password.
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        terminal.say(f"mdsmine {VERSION}")
        raise typer.Exit


def _before_command(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
    **connection: str | None,
) -> None:
    shared.leading.update(connection)


shared.with_connection_options(_before_command, inspect.signature(_before_command))
app.callback()(_before_command)

for _command in (
    loading.load, mining.mine, answers.complexes, answers.show, querying.query, querying.queries, answers.export,
    answers.evaluate, answers.annotate, answers.report, loading.networks, mining.runs, loading.drop, demo.demo,
):  # fmt: skip
    app.command(cls=shared.Command)(_command)
app.add_typer(server.app, name="server")
