import re
from dataclasses import dataclass, fields

import pytest
import typer

import mdsmine
from mdsmine.cli.app import app
from mdsmine.cli.shared import with_options_of
from mdsmine.keywords import with_keywords
from mdsmine.model.options import option
from mdsmine.model.selection import Selection
from tests.support.commands import run
from tests.support.files import ROOT


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("--theta must be between 0 and 1", "theta must be between 0 and 1"),
        ("such as --theta 0.8.", "such as theta=0.8."),
        ("Give either --gamma or --k, not both.", "Give either gamma= or k=, not both."),
        ("Lower --min-score. Or give --no-header.", "Lower min_score. Or give header=False."),
        ("Give --replace, or --network NAME to keep both.", "Give replace=True, or network=NAME to keep both."),
        ("Use --columns 1,3,4 to read", 'Use columns="1,3,4" to read'),
        ("needs --param protein=VALUE: its name", 'needs param={"protein": VALUE}: its name'),
        ('my--file.txt has "--k 3". See `mdsmine-db mine --help`.', None),
    ],
)
def test_flags_become_keywords(written, said):
    assert with_keywords(written) == (said or written)


def test_each_switch_that_has_a_keyword_is_known_as_one():
    commands = typer.main.get_command(app).commands
    options = [each for name in commands if hasattr(mdsmine.Database, name) for each in commands[name].params]
    flags = {each.opts[0]: each.is_flag for each in options if each.opts[0].startswith("--") and each.name != "json"}
    assert len(flags) > 40
    # The table of filters makes flags of its own, which matter here only once a message names them.
    written = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "mdsmine").rglob("*.py"))
    for flag in (f"--{each.name.replace('_', '-')}" for each in fields(Selection)):
        if flag not in written:
            flags.pop(flag, None)
    assert {
        flag: with_keywords(flag).endswith("=False" if flag.startswith("--no-") else "=True") for flag in flags
    } == flags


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
