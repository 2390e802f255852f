"""A program written against a release keeps working. Each release's names are pinned in a fixture."""

import dataclasses
import inspect
import json
import subprocess
import sys

import pytest
import typer

import mdsmine
from mdsmine.cli.app import app
from mdsmine_loaders.options import ReadOptions
from tests.support.commands import run
from tests.support.files import ROOT


def commands(group=None, prefix=""):
    """Each command's words, and its options and arguments."""
    group = group or typer.main.get_command(app)
    found = {}
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            found |= commands(command, f"{name} ")
        else:
            found[prefix + name] = [word for each in command.params for word in (*each.opts, *each.secondary_opts)]
    return found


def api():
    def parameters(function):
        listed = inspect.signature(function).parameters.values()
        return [each.name + "=" * (each.kind == each.KEYWORD_ONLY) for each in listed if each.name != "self"]

    found = {}
    for name in mdsmine.__all__:
        value = getattr(mdsmine, name)
        found[name] = [each for each in vars(value) if each[0] != "_"] if inspect.isclass(value) else parameters(value)
    methods = {
        f"{owner}.{name}": getattr(getattr(mdsmine, owner), name)
        for owner in ("Database", "Complexes")
        for name in found[owner]
    }
    return found | {name: parameters(method) for name, method in methods.items() if callable(method)}


def surface():
    return {
        name: " ".join(sorted(words))
        for name, words in (commands() | {f"mdsmine.{k}": v for k, v in api().items()}).items()
    }


@pytest.mark.parametrize("release", ["public-surface.json", *(f"public-surface-{number}.json" for number in (2, 3, 4))])
def test_all_that_was_released_is_still_there(release):
    now = surface()
    for name, words in json.loads((ROOT / "tests" / "fixtures" / release).read_text()).items():
        assert set(now[name].split()) >= set(words.split()), name


def test_the_surface_grows_only_on_purpose():
    assert surface() == json.loads((ROOT / "tests" / "fixtures" / "public-surface-5.json").read_text())


def test_the_api_has_the_options_of_the_command_line():
    only_there = {"json", "y", "o", "uri", "user", "database", "env_file"}
    for name, words in commands().items():
        if hasattr(mdsmine.Database, name):
            options = {word.lstrip("-").replace("-", "_").lower().removeprefix("no_") for word in words} - only_there
            options -= {"all"} if name == "show" else set()  # It only lengthens what is printed.
            assert options == {word.rstrip("=") for word in api()[f"Database.{name}"]}, name


def test_help_imports_nothing_heavy():
    for words in (["--help"], ["mine", "--help"], ["server", "start", "--help"]):
        done = subprocess.run(
            [sys.executable, "-X", "importtime", "-m", "mdsmine", *words], capture_output=True, text=True, check=True
        )
        imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
        assert "typer" in imported
        assert imported.isdisjoint({"numba", "polars", "neo4j", "numpy"})


def test_the_help_shows_no_value_after_a_flag():
    for name in ["", *commands()]:
        printed = run(*name.split(), "--help").stdout
        assert "--help" in printed
        assert "bool" not in printed.lower(), name


@pytest.mark.parametrize("function", [mdsmine.read, mdsmine.Database.load])
def test_the_signatures_keep_in_step_with_the_options_of_load(function):
    parameters = inspect.signature(function).parameters
    for each in dataclasses.fields(ReadOptions):
        assert parameters[each.name].default == each.default
        assert parameters[each.name].annotation == (each.type | None if each.name == "weight" else each.type)
    others = parameters.keys() - {each.name for each in dataclasses.fields(ReadOptions)}
    assert others <= {"self", "source", "network", "replace", "dry_run", "detach"}
