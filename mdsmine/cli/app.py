"""The list of commands."""

import inspect
from collections.abc import Callable, Sequence
from copy import copy
from typing import Annotated

import typer

from mdsmine.cli import (
    answers,
    contrasting,
    demo,
    known,
    loading,
    mining,
    querying,
    questions,
    server,
    shared,
    terminal,
    writing,
)
from mdsmine.version import VERSION

app = typer.Typer(
    cls=shared.Group,
    help="Find protein complexes in your mass spectrometry data or in public networks, and query them in Neo4j.",
    epilog="Start with: mdsmine-db load example:yeast, and then mdsmine-db mine",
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
        bool, typer.Option("--version", help="Print the version.", metavar=" ", callback=_print_version, is_eager=True)
    ] = False,
    **connection: str | None,
) -> None:
    shared.leading.update(connection)


shared.with_connection_options(_before_command, inspect.signature(_before_command))
app.callback()(_before_command)

_GROUPS: dict[str, list[Callable[..., None]]] = {
    "Find complexes": [
        demo.demo, contrasting.contrast, loading.load, loading.names, loading.combine, mining.mine, known.annotate,
    ],
    "Ask about them": [
        answers.complexes, answers.show, known.subunits, questions.hits, questions.compare, known.evaluate,
        querying.query, querying.queries,
    ],
    "Take them with you": [writing.map, writing.report, writing.export, writing.cite],
    "Keep house": [loading.networks, mining.runs, loading.drop],
}  # fmt: skip
for _group, _commands in _GROUPS.items():
    for _command in _commands:
        app.command(cls=shared.Command, rich_help_panel=_group)(_command)
app.add_typer(server.app, name="server", rich_help_panel="Keep house")


def app_for(words: Sequence[str]) -> typer.Typer:
    """With only the command that the words start with. Typer would set up the options of all, to run one."""
    named = [each for each in app.registered_commands if each.callback and each.callback.__name__ in words[:1]]
    if not named:
        return app
    narrowed = copy(app)
    narrowed.registered_commands, narrowed.registered_groups = named, []
    return narrowed
