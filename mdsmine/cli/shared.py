"""The options that many commands share, and the database that they open."""

import functools
import inspect
import sys
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import Field, fields
from typing import TYPE_CHECKING, Annotated, Any, get_args, get_origin

import typer
import typer.core

from mdsmine.cli import quick_start, terminal
from mdsmine.errors import UsageError

if TYPE_CHECKING:
    from mdsmine.database import Database


class _PlainHelp:
    """Takes "<bool>" from behind --help, as `flag` does for our own flags."""

    def get_help_option(self, ctx: Any) -> Any:
        help_option = super().get_help_option(ctx)  # type: ignore[misc]
        help_option.metavar = " "
        return help_option


class Group(_PlainHelp, typer.core.TyperGroup):
    pass


class Command(_PlainHelp, typer.core.TyperCommand):
    """Left to itself, the parser would silently take the last value of an option that is given twice."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        *_, given = self.make_parser(ctx).parse_args(args=list(args))
        for each, count in Counter(given).items():
            is_switch = getattr(each, "is_flag", False) and not set(each.secondary_opts).intersection(args)
            if count > 1 and not each.multiple and not is_switch:
                raise UsageError(f"{each.opts[0]} is given twice. Give it once.")
        return super().parse_args(ctx, args)


def option(text: str, metavar: str | None = None, panel: str | None = None, *names: str) -> Any:
    return typer.Option(*names, help=text, metavar=metavar, rich_help_panel=panel, show_default=False)


def flag(name: str, text: str, panel: str | None = None, *short: str) -> Any:
    # Without a blank in place of a value, the help would show "<bool>", which invites "--dry-run true".
    return option(text, " ", panel, name, *short)


NetworkName = Annotated[str | None, option("The network. By default, the one loaded last.", "NAME")]
Run = Annotated[str, option('The run. By default, "default".', "NAME")]
Json = Annotated[bool, flag("--json", "Print JSON.")]
Detach = Annotated[
    bool, flag("--detach", "Go on even if that deletes relationships which you added to mdsmine's nodes in Cypher.")
]
ConfirmIn = Annotated[
    str | None, option("Put first what this other network bears out.", "NETWORK", "Choosing complexes")
]
ReportedIn = Annotated[
    str | None,
    option("Put last what small-scale studies in this network have reported.", "NETWORK", "Choosing complexes"),
]
Output = Annotated[
    str | None,
    typer.Option(
        "--output",
        "-o",
        help="Write the whole table to this .tsv, .csv, .xlsx or .json file.",
        metavar="FILE",
        show_default=False,
        callback=lambda path: None if path == "-" else path,
    ),
]

_OWN = "Your own numbers"
ValuesFile = Annotated[str | None, option("A table of genes and numbers, such as fold changes.", "FILE", _OWN)]
ValueColumn = Annotated[str | None, option("Its column of numbers, by name or number.", "COLUMN", _OWN)]
GeneColumn = Annotated[str | None, option("Its column of genes, if that is not plain.", "COLUMN", _OWN)]

_CONNECTION = {
    "uri": option("Your own Neo4j, or NEO4J_URI. By default, a local one starts by itself.", "URI", "Connection"),
    "user": option("Or NEO4J_USERNAME. The password comes from NEO4J_PASSWORD.", "NAME", "Connection"),
    "database": option("Or NEO4J_DATABASE.", "NAME", "Connection"),
    "env_file": option("A file of NEO4J_...= lines, such as Aura's credentials.", "FILE", "Connection"),
}
# Connection options that came before the command's name.
leading: dict[str, str | None] = {}


def _declare_options(command: Callable[..., None], signature: inspect.Signature, options: Mapping[str, Any]) -> None:
    """Show typer `signature` without `db` and `**keywords`, and with `options`, which are annotations by name."""
    own = [each for each in signature.parameters.values() if each.name != "db" and each.kind != each.VAR_KEYWORD]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in options.items()
    ]
    command.__signature__ = signature.replace(parameters=[*own, *added])  # type: ignore[attr-defined]
    command.__annotations__ = {each.name: each.annotation for each in [*own, *added]}


def with_options_of(
    record: type[Any], *, only: Sequence[str] = (), but: Sequence[str] = ()
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command an option for each field of a record. Those that the user gives reach it as keywords.

    A switch that is on by default gets a flag that turns it off.
    """
    taken = [each for each in fields(record) if each.name not in but and (not only or each.name in only)]

    def decorated(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def with_given(**arguments: Any) -> None:
            for each in taken:
                if (value := arguments.pop(each.name)) is not None:
                    arguments[each.name] = not value if each.default is True else value
            command(**arguments)

        _declare_options(with_given, inspect.signature(command), {each.name: _annotation_of(each) for each in taken})
        return with_given

    return decorated


def _annotation_of(field: Field[Any]) -> object:
    about, name = field.metadata, field.name.replace("_", "-")
    types = {field.type, *get_args(field.type)}
    if bool in types:
        flags: dict[object, str] = {False: f"--{name}", True: f"--no-{name}", None: f"--{name}/--no-{name}"}
        return Annotated[bool | None, flag(flags[field.default], about["help"], about["group"])]
    kind: Any = next(each for each in (str, float, int) if each in types)
    if any(get_origin(each) is Sequence for each in types):
        kind = list[kind]
    return Annotated[kind | None, option(about["help"], about["value"], about["group"])]


def with_connection_options(command: Callable[..., None], signature: inspect.Signature) -> None:
    _declare_options(command, signature, {name: Annotated[str | None, info] for name, info in _CONNECTION.items()})


def with_database(command: Callable[..., None]) -> Callable[..., None]:
    """Give `command` the connection options, and pass it the `Database` that they name as `db`."""

    @functools.wraps(command)
    def connected(**arguments: Any) -> None:
        with opened_database({name: arguments.pop(name) for name in _CONNECTION}) as db:
            command(db=db, **arguments)

    with_connection_options(connected, inspect.signature(command))
    return connected


def opened_database(connection: Mapping[str, str | None]) -> "Database":
    """`connection` has the values of the connection options."""
    quick_start.import_driver_alone()
    from mdsmine.database import Database
    from mdsmine.jobs.session import Session
    from mdsmine.server.settings import Settings

    for name in _CONNECTION:
        if leading.get(name) and connection[name] not in (None, leading[name]):
            raise UsageError(f"--{name.replace('_', '-')} is given twice. Give it once.")
    settings = Settings(**{name: connection[name] or leading.get(name) for name in _CONNECTION})
    return Database(Session(settings, terminal.progress, terminal.agrees, _may_detach))


def _may_detach(situation: str) -> bool:
    """Only a person at a terminal can agree to this: a piped "y" was meant for another question."""
    return sys.stdin.isatty() and terminal.agrees(f"{situation} Remove them too?")
