"""References of every shape, against a stored network."""

from tests.support.commands import run, run_json
from tests.support.files import FAULTS, lines


def test_a_stored_proteins_other_accession_matches(db):
    db.load(FAULTS / "biogrid_two_accessions.tab3.txt")
    db.mine()
    assert db.evaluate(FAULTS / "ref_second_accession.txt")["matched"] == 3


def test_what_was_understood_is_printed_and_columns_can_be_named(db, write):
    db.load(FAULTS / "network.tsv")
    db.mine()
    known = FAULTS / "reference_lines.txt"
    done = run("evaluate", known, "--complexes", FAULTS / "clusters_cytoscape_node_table.csv")
    assert 'a row for each member (__mclCluster, name, shared name), 3 sets. The first is "1": KA1' in done.stderr

    groups = [line.split() for line in known.read_text().splitlines()]
    odd = write(lines([["who", "sure", "which"], *([each, 0.9, group[0]] for group in groups for each in group)]))
    assert "--columns" in run("annotate", odd, status=1).stderr
    assert run_json("annotate", odd, "--columns", "which,who")["annotations"] == 3
    assert run_json("evaluate", known, "--complexes", odd, "--columns", "which,who")["mmr"] == 1
