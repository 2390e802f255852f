"""Proteins that come down together: the surprise, which rows count, and what must not reach the high tier."""

import logging
import random
from collections import Counter
from itertools import combinations

import numpy as np
import polars as pl
import pytest
from scipy.stats import hypergeom

import mdsmine
from benchmarks import purifications as benchmark
from benchmarks import simulated
from mdsmine.mining import surprise
from mdsmine.mining.decoys import with_preys_shuffled
from mdsmine.model.network import contents_of
from mdsmine.workers.threads import threads
from tests.support.files import lines, members_of, tab2, tab2_row
from tests.support.purified import BAITS, PREYS, RING, as_table, screen


def frame(rows, columns=("bait", "prey")):
    return pl.DataFrame(rows, schema=list(columns), orient="row")


def inferred(found):
    return found._result().run.get("co_purified")


def test_the_surprise_is_the_hypergeometric_tail_summed_over_studies():
    chance, proteins = random.Random(1), [f"P{number:02}" for number in range(60)]
    sets = {
        (study, bait): {bait, *chance.sample(proteins[10:], 3), *(proteins[:5] if chance.random() < 0.2 else ())}
        for study in (1111111, 2222222)
        for bait in proteins[10:]
    }
    rows = [(bait, prey, study) for (study, bait), members in sets.items() for prey in members - {bait}]
    # With two baits and two studies, a pair would not say which of them go together.
    rows = [row for row in rows if not any((row[1], row[0]) == other[:2] for other in rows)]
    sets = {key: {key[1], *(prey for bait, prey, study in rows if (study, bait) == key)} for key in sets}
    network = contents_of(mdsmine.read(frame(rows, ["bait", "prey", "pubmed"])))
    with threads(2) as workers:
        _, found = surprise.surprises_of(network.purified(), network.whole(), workers)
    ids = network.nodes()
    found = {(ids[a], ids[b]): value for a, b, value in zip(*found, strict=True)}

    def in_study(study, a, b):
        own = [members for (each, _), members in sets.items() if each == study and len(members) > 1]
        shared = [len(members) for members in own if {a, b} <= members]
        total = round(sum(map(len, own)) / np.mean(shared))
        counts = (sum(protein in members for members in own) for protein in (a, b))
        return -np.log10(hypergeom.sf(len(shared) - 1, total, *counts))

    for a, b in combinations(proteins[:5], 2):
        assert found[a, b] == pytest.approx(in_study(1111111, a, b) + in_study(2222222, a, b), abs=0.002)


def test_preys_that_come_down_together_join_their_complex_and_are_no_interactions(tmp_path):
    network = mdsmine.read(frame(screen()))
    found, without = mdsmine.mine(network), mdsmine.mine(network, co_purification=False)
    ring = found.select(protein="SUB0")[0]
    assert (ring.members, ring.tier) == (RING, "high")
    assert ring.density == pytest.approx((18 + 4) / 45)
    assert inferred(without) is None

    shown = found.show(ring.rank, plot=tmp_path / "ring.svg")
    together = {tuple(row["names"]): row["baits"] for row in shown["co_purified"]}
    assert together["SUB0", "SUB4"] == ["HUB1", "HUB2", "HUB3"]
    assert together["SUB0", "SUB1"] == ["HUB2", "HUB3"]
    assert len(shown["interactions"]) == 22
    assert not together.keys() & {tuple(row["names"]) for row in shown["interactions"]}
    assert {row["name"] for row in shown["proteins"] if row["shared_baits"]} == set(PREYS)
    assert "held by co-purification" in (tmp_path / "ring.svg").read_text()
    assert f"{inferred(found):,} inferred pairs" in found.cite()["text"]
    assert "inferred" not in without.cite()["text"]
    assert found.export(format="graphml").count("INTERACTS_WITH") == len(found._result().interactions())


def test_the_result_depends_neither_on_the_order_of_rows_nor_on_the_workers():
    rows = screen()
    first = mdsmine.mine(frame(rows), workers=1)
    second = mdsmine.mine(frame(random.Random(1).sample(rows, len(rows))), workers=3)
    assert (first.to_dicts(), first.decoys) == (second.to_dicts(), second.decoys)


@pytest.mark.parametrize("options", [{"co_purification": False}, {"evidence": False}, {"theta": 0.6}])
def test_without_co_purification_the_baits_make_no_difference(options):
    plain = mdsmine.mine(frame(screen(), ["source", "target"]), **options)
    assert mdsmine.mine(frame(screen()), **options).to_dicts() == plain.to_dicts()


@pytest.mark.parametrize(
    ("method", "counts"),
    [
        ("two hybrid", False),
        ("MI:0397", False),
        ("Affinity Capture-Luminescence", False),
        ("proximity ligation assay", False),
        ("Affinity Capture-MS", True),
        ("AP-MS", True),
        ("MI:0676", True),
        ("BioID", True),
    ],
)
@pytest.mark.parametrize("pubmed", [(), (1234567,)])
def test_only_methods_that_bring_preys_down_together_count(method, counts, pubmed):
    rows = [(*row, method, *pubmed) for row in screen()]
    found = mdsmine.mine(frame(rows, ["bait", "prey", "method", "pubmed"][: 3 + len(pubmed)]))
    assert bool(inferred(found)) == counts


def test_biogrids_affinity_rows_count_within_each_publication(write):
    number = {name: at for at, name in enumerate(sorted({name for row in screen() for name in row}), 1)}

    def mined(system, paper):
        rows = (tab2_row(number[a], number[b], system, pubmed=paper(a), names=(a, b)) for a, b in screen())
        return mdsmine.mine(mdsmine.read(write(tab2(*rows))))

    found = mined("Affinity Capture-MS", lambda bait: 7)
    assert RING in {frozenset(each.names) for each in found}
    assert inferred(found) == inferred(mdsmine.mine(frame(screen())))
    assert inferred(mined("Affinity Capture-MS", number.get)) == 0
    assert inferred(mined("Two-hybrid", lambda bait: 7)) is None


def test_each_source_of_a_combined_network_is_a_study():
    def surprises(network):
        held = contents_of(network)
        return held.purified().preys.total, len(set(held.purified().studies))

    table, alone = frame(screen()), surprises(mdsmine.read(frame(screen())))
    plain = frame(screen(), ["source", "target"])
    assert surprises(mdsmine.combine({"one": table, "other": table})) == (2 * alone[0], 2)
    assert surprises(mdsmine.combine({"one": table, "plain": plain})) == alone
    assert RING in members_of(mdsmine.mine(mdsmine.combine({"one": table, "plain": plain})))


@pytest.mark.parametrize(
    ("baits", "preys"),
    [([f"P{16 * at}" for at in range(30)], 12), ([f"FAMILY{at}" for at in range(7)], 60)],
    ids=["carry-over", "the clients of a family"],
)
def test_what_only_comes_down_together_stays_out_of_the_high_tier(baits, preys):
    chance = random.Random(1)
    rows = [(bait, f"STRAY{prey}") for bait in baits for prey in range(preys) if chance.random() < 0.85]
    found = mdsmine.mine(frame(screen() + rows))
    strays = [each for each in found if sum(name.startswith("STRAY") for name in each.names) > 2]
    assert strays
    assert {each.tier for each in strays} == {"low"}


def test_rejected_preys_do_not_come_down():
    rejected = [(bait, f"STRAY{prey}", 0.3 * (prey % 2)) for bait in BAITS for prey in range(8)]
    columns, rows = ["bait", "prey", "SaintScore"], [(*row, 1.0) for row in screen()]
    assert inferred(mdsmine.mine(frame(rows + rejected, columns))) == inferred(mdsmine.mine(frame(rows, columns)))


def test_decoys_shuffle_preys_among_baits_and_infer_little():
    network = contents_of(mdsmine.read(frame(screen())))
    real = network.purified()
    graph, copy = with_preys_shuffled(network.whole(), real, np.zeros(1, np.bool_))
    # A prey that lands in its own purification is lost.
    assert 0 <= (Counter(real.preys.members.tolist()) - Counter(copy.preys.members.tolist())).total() < 10
    assert all(len(set(preys)) == len(preys) for preys in copy.preys.lists())
    assert (copy.preys.members[:500] == real.preys.members[:500]).mean() < 0.05
    with threads(1) as workers:
        counts = [
            len(surprise.surprises_of(*each, workers)[1].first) for each in ((copy, graph), (real, network.whole()))
        ]
    assert counts[0] < 0.1 * counts[1]


def test_a_protein_has_a_limited_number_of_inferred_partners():
    rows = screen() + [(f"DEEP{bait}", f"X{prey}") for bait in range(12) for prey in range(400)]
    rows += simulated.deep_purifications(50, 300).rows()
    assert inferred(mdsmine.mine(frame(rows), knowledge=False)) < 400 * 399 / 2


def test_a_list_that_looks_like_baits_and_preys_gets_one_line(write, caplog):
    caplog.set_level(logging.INFO)
    mdsmine.read(write(lines((prey, bait) for bait, prey in simulated.deep_purifications(5, 40).rows())))
    assert [each.getMessage()[:25] for each in caplog.records if "bait=2" in each.getMessage()] == [
        "Column 2 has 5 proteins a"
    ]
    caplog.clear()
    mdsmine.read(write(lines(combinations(range(100, 130), 2))))
    mdsmine.read(write(as_table(simulated.deep_purifications(5, 40).rows())))
    assert "bait=" not in caplog.text


def test_a_table_is_cut_by_its_own_false_discovery_rate(write, caplog):
    rows = [("A", "B", 1, 0), ("A", "C", 0.9, 0.01), ("A", "D", 0, 0.5), ("B", "D", 0, 0.9)]
    path = write(as_table(rows, ["Bait", "Prey", "SaintScore", "BFDR"]))
    assert mdsmine.read(path).interactions == 4
    assert '2 score 0. max_fdr=0.01 cuts it by its column "BFDR"' in caplog.text
    caplog.clear()
    assert mdsmine.read(path, max_fdr=0.01).proteins == ("A", "B", "C")
    assert not caplog.text
    with pytest.raises(mdsmine.Error, match="has none"):
        mdsmine.read(write(as_table(screen())), max_fdr=0.01)
    with pytest.raises(mdsmine.Error, match=r"line 2: the false discovery rate .2. is outside 0-1"):
        mdsmine.read(write(as_table([("A", "B", 1, 2)], ["Bait", "Prey", "SaintScore", "BFDR"])), max_fdr=0.01)


@pytest.mark.parametrize(
    ("name", "exact", "close"), [("Gavin 2006", 34, 91), ("BioPlex 293T", 20, 180), ("BioPlex HCT116", 15, 178)]
)
def test_real_purifications(all_data, name, exact, close):
    found = mdsmine.mine(benchmark.with_baits(name), knowledge=False)
    figures = benchmark.figures(benchmark.known_in(name), benchmark.rated(found))
    assert figures[0] >= exact
    assert figures[1] >= close
    assert figures[2].value >= 0.85
    high = found.select(tier="high")
    assert found.decoys["high"] <= 0.02 * len(high)
    assert not {"CASP14", "CAMKV", "DSG4", "BAD"} & {member for each in high for member in each.names}
    if name != "Gavin 2006":
        assert any("MRPS22" in each.names and sum(one.startswith("MRPS") for one in each.names) > 20 for each in high)


def test_the_complexes_of_tip49(all_data):
    found = mdsmine.mine(mdsmine.read(all_data / "experiments/purifications/tip49_saint.txt.gz", max_fdr=0.01))
    for wanted in (
        "ACTR5 ACTR8 INO80B INO80C INO80D INO80E NFRKB TFPT UCHL5 MCRS1",
        "SRCAP ZNHIT1 ACTR6 VPS72 YEATS4 DMAP1",
        "BRD8 EP400 EPC1 EPC2 KAT5 TRRAP ING3 MEAF6 MORF4L1",
        "C19orf2 PDRG1 PFDN2 PFDN6 PIH1D1 POLR2E RPAP3 UXT WDR92",
    ):
        members = {*wanted.split(), "RUVBL1", "RUVBL2"}
        assert max(len(members & each.members) ** 2 / len(members) / each.size for each in found.with_variants()) > 0.6
