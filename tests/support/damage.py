"""Damage a file, and check what every reader must then do."""

from hypothesis import strategies as st

import mdsmine
from mdsmine_loaders.errors import ReadError
from mdsmine_loaders.interactions import read_interactions
from mdsmine_loaders.options import ReadOptions
from mdsmine_loaders.references.reading import read_reference
from tests.support.files import pairs_of

_DEBRIS = [b"", b"\t", b"\n", b'"', b"\xff", b"\0", b"-", b"9" * 30, b"#", b",", b"[", b"]", b"<", b"(", b"|", b"null"]


@st.composite
def damaged(draw, content):
    content = bytearray(content)
    for _ in range(draw(st.integers(1, 4))):
        at, cut = draw(st.integers(0, len(content))), draw(st.sampled_from([0, 1, 7, 10_000]))
        content[at : at + cut] = draw(st.sampled_from(_DEBRIS))
    return bytes(content)


def check_outcome(path):
    """Read as known sets and as a network, the file gives a sound result or an error that names it.

    Returns whether it was read as either.
    """
    is_read = False
    try:
        sets = read_reference(path).sets
    except ReadError as error:
        assert path.name in str(error)
    else:
        is_read = True
        members = [member for known in sets for listed in known.members.values() for member in listed]
        assert len(members) > 1
        assert all(member == member.strip() and "\0" not in member for member in members)
        # A member may lack one kind of identifier, but not all.
        assert all(any(labels) for known in sets for labels in zip(*known.members.values(), strict=False))
    try:
        network = mdsmine.read(path)
    except mdsmine.Error as error:
        assert path.name in str(error)
    else:
        is_read = True
        assert all(len(pair) == 2 and 0 <= weight <= 1 for pair, weight in pairs_of(network).items())
        found = read_interactions(path, ReadOptions())
        assert found.rows == network.interactions + sum(found.left_out.values())
    return is_read
