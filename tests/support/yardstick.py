"""The independent scorers that come with the real data."""

import json
import runpy
import subprocess
import sys
from functools import cache

import pytest

from tests import SHARED
from tests.support.files import DATA, lines


def _script(name):
    for folder in (DATA.parent, SHARED):
        if (path := folder / "tools" / name).exists():
            return path
    return pytest.skip(f"the independent scorers are not in {SHARED / 'tools'}")


def score_files(network, reference, predictions):
    return json.loads(subprocess.check_output([sys.executable, _script("score.py"), network, reference, predictions]))


def score(network, reference, complexes):
    """The mean scores of `complexes` over the named references of the benchmark."""
    tool = score_tool()
    found = [frozenset(member.upper() for member in each.members) for each in complexes]
    proteins = {protein.upper() for protein in network.proteins}
    texts = ((DATA / "benchmark" / "references" / f"{name}.txt").read_text() for name in reference)
    scores = [tool["score"](tool["restrict"](tool["read_complexes"](text), proteins), found) for text in texts]
    means = {key: sum(each[key] for each in scores) / len(scores) for key in scores[0]}
    return means | {"near_copies": tool["near_copies"](found)}


@cache
def _tool(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(_script(name).parent)
        return runpy.run_path(str(_script(name)))


def score_tool():
    return _tool("score.py")


def trust_tool():
    return _tool("trust.py")


def sharp(network, complexes, reference, length):
    """How sharply `complexes` outline those of the named reference, in the file `network`."""
    tool = _tool("sharp.py")
    known = tool["sets_of"](DATA / "benchmark" / "references" / f"{reference}.txt")
    return tool["figures"](tool["pairs_of"](network), complexes.to_dicts(), known, length)


def known(network, references):
    """Each of the named references, cut to the proteins of the file `network`."""
    tool = trust_tool()["score"]
    texts = ((DATA / "benchmark" / "references" / f"{name}.txt").read_text() for name in references)
    return [tool.restrict(tool.read_complexes(text), tool.proteins_of(network)) for text in texts]


def trust(network, references, groups, tiers=None):
    found = [frozenset(member.upper() for member in each) for each in groups]
    return trust_tool()["figures"](known(network, references), found, tiers or [None] * len(found))


def shuffled(network):
    return lines(trust_tool()["shuffled"]([line.split() for line in network.read_text().splitlines()], 0))
