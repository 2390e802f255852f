"""Neo4j keeps a plan made on a tiny database for a while, so no plan may be quadratic on a large one."""

from mdsmine_procedures.connection import Transaction
from tests.support.files import cliques


def repeated_scans(plan, repeated=False):
    """The operators that read many nodes, on the side of a loop that runs once for each row."""
    operator, children = plan["operatorType"].partition("@")[0], plan.get("children", [])
    if repeated and ("Scan" in operator or operator.startswith("NodeIndexSeek")):
        yield operator
    for side, child in enumerate(children):
        yield from repeated_scans(child, repeated or (side > 0 and operator != "Union"))


def test_no_statement_scans_once_for_each_row(db, cypher, write, monkeypatch, tmp_path):
    plain, found = Transaction._run, {}

    def explained(self, query, parameters):
        if "IF NOT EXISTS" not in query:
            plan = self._inner.run(f"CYPHER replan=force EXPLAIN {query}", parameters).consume().plan
            found[query] = list(repeated_scans(plan))
        return plain(self, query, parameters)

    monkeypatch.setattr(Transaction, "_run", explained)
    path = write(cliques("ABC"))
    db.load(path)
    db.mine()
    db.annotate(path, max_fdr=1)
    db.mine(around="A")
    db.complexes(protein="A")
    db.show(1)
    db.report(output=tmp_path / "report.html")
    db.names(write("A ARP2\nB ARP3\n", "names.txt"))
    db.load(path, network="other")
    db.combine(["input", "other"])
    db.drop(network="combined")
    db.drop(network="other")
    db.drop(source="input")
    db.drop(run="default")
    db.drop(network="input")
    assert len(found) > 30
    assert {query: scans for query, scans in found.items() if scans} == {}
