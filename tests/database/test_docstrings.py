"""Every public name is documented as networkx would, and its example runs."""

import doctest
import inspect
import re
from contextlib import chdir

import pytest

import mdsmine

PUBLIC = {name: getattr(mdsmine, name) for name in mdsmine.__all__}
PUBLIC |= {
    f"{name}.{attribute}": value
    for name, owner in PUBLIC.items()
    if inspect.isclass(owner)
    for attribute, value in vars(owner).items()
    if attribute[0] != "_" and inspect.isfunction(value)
}


@pytest.mark.parametrize("name", PUBLIC)
def test_each_parameter_is_described_and_the_example_runs(name, request, tmp_path):
    text = inspect.getdoc(PUBLIC[name])
    if inspect.isfunction(PUBLIC[name]):
        entries = re.findall(r"^([a-z_, ]+)(?: : .*)?\n    \S", text, re.MULTILINE)
        described = {word for entry in entries for word in entry.split(", ")}
        assert described >= inspect.signature(PUBLIC[name]).parameters.keys() - {"self"}
    if name.startswith(("Database", "connect")):
        request.getfixturevalue("cypher")
    # The examples of a database's methods go on from that of the class.
    opening = inspect.getdoc(mdsmine.Database) + "\n\n" if name.startswith("Database.") else ""
    assert ">>>" in text
    example = doctest.DocTestParser().get_doctest(opening + text, {}, name, None, None)
    with chdir(tmp_path):
        outcome = doctest.DocTestRunner().run(example, out=(said := []).append, clear_globs=False)
    if "db" in example.globs:
        example.globs["db"].close()
    assert not outcome.failed, "".join(said)
