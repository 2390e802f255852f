"""Whatever is done to a stored network, and in whatever order, it gives what the same gives in memory."""

import logging
import random
from contextlib import contextmanager
from dataclasses import fields

import polars as pl
import pytest

import mdsmine
from mdsmine.inputs.networks import amounts_of
from mdsmine.model.evidence import PROPERTIES_OF
from mdsmine.model.selection import Selection
from mdsmine.progress import log
from mdsmine_loaders.graphs import LISTS
from mdsmine_procedures.graph import AMOUNTS
from tests.support.files import lines
from tests.support.planted import planted

NETWORK = planted(300, 1300)
PROTEINS = sorted({protein for row in NETWORK.rows for protein in row[:2]})
# For each filter, values to draw from. The last of some is a wrong one.
FILTERS = {
    "protein": [*PROTEINS[::15], PROTEINS[:60], ["p7", "P120"], [], "nobody"],
    "tier": ["high", "Medium", "low", "best"],
    "status": ["known", "new,extends", ["part", "joins", "new"], [], "old"],
    "basis": ["replicated", "experiment", "inferred"],
    "seen_in": ["first", "second", "third"],
    "rank": [1, [2, 9, 10_000], range(5, 25), [], 0],
    "paralogues": [False],
    "novel": [True],
    "limit": [0, 1, 7, 10_000, -1],
    "variants": [True],
}
MINING = [{}, {}, {"min_size": 2}, {"theta": 0.7}, {"evidence": False}, {"keep_all": True}]


@contextmanager
def warnings():
    heard, handler = [], logging.Handler(logging.WARNING)
    handler.emit = lambda record: heard.append(record.getMessage())
    log.addHandler(handler)
    try:
        yield heard
    finally:
        log.removeHandler(handler)


def outcome(call, *arguments, **options):
    """What a call returns or the error that it raises, and its warnings."""
    with warnings() as heard:
        try:
            return call(*arguments, **options), heard
        except mdsmine.Error as error:
            return str(error), heard


def described(found):
    return found if isinstance(found, str) else (found.to_dicts(), [each.matches for each in found])


def write_inputs(write, chance):
    """Two networks with counts of evidence, two tables of names, and three catalogues that overlap."""
    networks = {}
    for name, rows in (("first", NETWORK.rows[:1000]), ("second", NETWORK.rows[500:])):
        counted = [[*row, chance.choice([0, 1, 1, 2, 5])] for row in rows]
        networks[name] = write(lines([["a", "b", "score", "count"], *counted]), f"{name}.tsv")
    names = [
        write(
            lines([["id", "symbol"], *([each, f"{stem}{chance.randrange(10**6)}"] for each in PROTEINS[at::2])]),
            f"{stem}.tsv",
        )
        for at, stem in enumerate(("Abc", "Xyz"))
    ]
    catalogues = []
    for name in ("one", "two", "three"):
        sets = [
            sorted(each)[chance.randrange(2) :] + chance.sample(PROTEINS, chance.randrange(3))
            for each in NETWORK.complexes
        ]
        # Sets can share a name, as they do in CORUM.
        catalogues.append(
            write(
                lines([f"set {at // 2}", "", *each] for at, each in enumerate(sets) if chance.random() < 0.4),
                f"{name}.gmt",
            )
        )
    return networks, names, catalogues


def test_every_filter_is_drawn():
    assert FILTERS.keys() == {each.name for each in fields(Selection)}


@pytest.mark.parametrize("seed", range(4))
def test_the_database_and_memory_agree_in_any_order(db, write, seed):
    chance = random.Random(seed)
    networks, name_files, catalogue_files = write_inputs(write, chance)
    is_combined, mining, names, catalogues = seed % 2, None, [], {}
    for name in networks if is_combined else ["first"]:
        db.load(networks[name], evidence="count")
    if is_combined:
        db.combine(list(networks))

    def in_memory():
        """Names are given while reading. The last step's warnings come with the result."""
        read = {name: mdsmine.read(path, evidence="count", names=names) for name, path in networks.items()}
        found, heard = outcome(mdsmine.mine, mdsmine.combine(read) if is_combined else read["first"], **mining)
        said = {"mine": heard}
        for path, max_fdr in catalogues.items():
            found, said[path] = outcome(found.annotate, path, max_fdr=max_fdr)
        return found, said

    steps = ["mine", "mine", "names", "names", "annotate", "annotate", "annotate", "drop"]
    chance.shuffle(steps)
    answers = 0
    for step in steps:
        if step == "mine":
            mining = chance.choice(MINING)
            heard = outcome(db.mine, **mining)[1]
        elif step == "names":
            names.append(name_files.pop())
            db.names(names[-1])
        elif step == "annotate":
            step = chance.choice(catalogue_files)
            catalogues[step] = chance.choice([0.05, 1e-6])
            heard = outcome(db.annotate, step, max_fdr=catalogues[step])[1]
        elif catalogues:
            db.drop(source=catalogues.popitem()[0].stem)
        if mining is None:
            continue
        found, said = in_memory()
        assert step not in said or heard == said[step]
        singly = [{name: chance.choice(values)} for name, values in FILTERS.items()]
        together = [one | other | third for one, other, third in (chance.sample(singly, 3) for _ in range(5))]
        for asked in [{}, {"variants": True}, *singly, *together]:
            (stored, stored_warnings), (held, held_warnings) = (
                outcome(db.complexes, **asked),
                outcome(found.select, **asked),
            )
            assert (described(stored), stored_warnings) == (described(held), held_warnings), (step, asked)
            answers += not isinstance(stored, str) and 0 < len(stored) < len(found)
    assert answers > 5


def test_novel_warns_alike_where_nothing_is_annotated(db):
    db.load(NETWORK.graph())
    db.mine()
    found = mdsmine.mine(NETWORK.graph())
    [warning] = outcome(found.select, novel=True)[1]
    assert "every complex counts as novel" in warning
    assert outcome(db.complexes, novel=True)[1] == [warning]


@pytest.mark.parametrize("kind", AMOUNTS)
def test_cypher_and_memory_work_out_the_same_amount_of_evidence(cypher, kind):
    chance = random.Random(1)
    numbers = [name for name in PROPERTIES_OF[kind] if name not in (*LISTS, "basis")]
    for _ in range(20):
        present = [name for name in numbers if chance.random() < 0.7]
        rows = [{name: chance.choice([None, 0, 1, 3, chance.random()]) for name in present} for _ in range(30)]
        table = pl.DataFrame(
            [row | {"weight": 1} for row in rows], schema=dict.fromkeys([*present, "weight"], pl.Float64)
        )
        stored = cypher(f"UNWIND $rows AS r RETURN {AMOUNTS[kind]}", rows=rows)
        assert [amount for (amount,) in stored] == amounts_of(kind, table).tolist()
