import re
from dataclasses import dataclass

import pytest
import typer

import mdsmine
from mdsmine.cli.app import app
from mdsmine.cli.shared import with_options_of
from mdsmine_loaders.flags import flag, on_command_line
from mdsmine_loaders.options import option
from tests.project.test_imports import modules
from tests.support.commands import run


@pytest.mark.parametrize(
    ("arguments", "in_python", "in_a_command"),
    [
        (["theta", 0.8], "theta=0.8", "--theta 0.8"),
        (["run"], "run=", "--run"),
        (["min_score"], "min_score", "--min-score"),
        (["header", False], "header=False", "--no-header"),
        (["keep_rna", True], "keep_rna=True", "--keep-rna"),
        (["columns", "1,3,4"], 'columns="1,3,4"', "--columns 1,3,4"),
        (["param", "protein=VALUE"], 'param={"protein": VALUE}', "--param protein=VALUE"),
    ],
)
def test_an_option_is_named_as_its_user_would_write_it(arguments, in_python, in_a_command):
    with on_command_line():
        assert flag(*arguments) == in_a_command
    assert flag(*arguments) == in_python


def test_each_option_that_a_message_names_exists():
    commands = typer.main.get_command(app).commands.values()
    flags = {name for command in commands for each in command.params for name in each.opts + each.secondary_opts}
    source = "".join(path.read_text("utf-8") for path in modules().values())
    named = re.findall(r"\b(?:flag|option_name)\([\"'](\w+).(, False)?", source)
    assert len(named) > 100
    assert {f"--{'no-' if is_off else ''}{name.replace('_', '-')}" for name, is_off in named} <= flags


def test_python_is_told_the_keyword_and_the_command_line_the_flag(write, caplog):
    path = write("bait\tprey\tnote\tscore\nA\tB\t3\t12\n")
    with pytest.raises(mdsmine.Error, match=r"Use rescale=True .* or unweighted=True"):
        mdsmine.read(path)
    assert "Use --rescale to divide" in run("load", path, "--dry-run", status=1).stderr
    mdsmine.read(path, rescale=True)
    assert re.search(r"not used: note\. weight= takes", caplog.text)
    assert "note. --weight takes" in run("load", path, "--dry-run", "--rescale").stderr


def test_any_switch_that_is_on_by_default_gets_a_flag_that_turns_it_off():
    @dataclass
    class Record:
        first: bool = option(True, "Without the first.")
        second: bool = option(True, "Without the second.")
        third: bool = option(False, "With the third.")

    heard, own = [], typer.Typer()
    own.command()(with_options_of(Record)(lambda **options: heard.append(options)))
    for words in ([], ["--no-second", "--third"], ["--no-first", "--no-second"]):
        own(words, standalone_mode=False)
    assert heard == [{}, {"second": False, "third": True}, {"first": False, "second": False}]
