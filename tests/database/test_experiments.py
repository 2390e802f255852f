"""Tables of samples in the database."""

import networkx as nx

import mdsmine
from tests.support import samples
from tests.support.commands import run, run_json
from tests.support.samples import ARP, COPS, GINS


def test_pull_downs_are_stored_combined_and_confirm(db, write):
    table = write(samples.as_maxquant(samples.pull_downs()).write_csv(separator="\t"), "proteinGroups.txt")
    db.load(nx.union_all(map(nx.complete_graph, (ARP, COPS, GINS))), network="public")
    db.mine()
    assert run_json("load", table, "--against", "IgG", "--network", "own")["interactions"] == 13
    assert run_json("load", table, "--against", "IgG", "--network", "own")["status"] == "unchanged"
    assert [each.confirmed for each in db.complexes(network="public", confirm_in="own")] == [1, 1, None]

    answer = run_json("contrast", table, "--group", "COPS5", "--against", "IgG", "--network", "public")
    assert [row["hits"] for row in answer["complexes"] if row["rank"] and row["moves"]] == [sorted(COPS)]
    db.combine(["public", "own"])
    db.mine()
    assert len(db.complexes(seen_in="own")) == 2
    assert "Smyth 2004" in db.cite()["text"]


def test_profiles_are_rated_as_in_memory(db, tmp_path):
    for seed in range(3):
        samples.fractionation(seed).write_csv(tmp_path / f"{seed}.csv")
    run("load", tmp_path, "--profiles")
    db.mine()
    in_memory = mdsmine.mine(mdsmine.read(tmp_path, profiles=True))
    assert [(each.members, each.confidence) for each in db.complexes()] == [
        (each.members, each.confidence) for each in in_memory
    ]
