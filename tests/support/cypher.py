"""Look at the database without the product."""

import json

import neo4j

_PUBLIC = "n:Protein OR n:Complex OR n:Run OR n:Network OR n:Annotation OR n:Variant"


def _driver(server):
    uri = server.start().uri
    return neo4j.GraphDatabase.driver(uri, auth=("neo4j", server.password()), notifications_min_severity="OFF")


class Cypher:
    def __init__(self, server):
        self.driver = _driver(server)

    def close(self):
        self.driver.close()

    def reconnect(self, server):
        self.close()
        self.driver = _driver(server)

    def __call__(self, query, /, **parameters):
        with self.driver.session() as session:
            return [tuple(record) for record in session.run(query, parameters)]

    def value(self, query, /, **parameters):
        [(value,)] = self(query, **parameters)
        return value

    def clear(self):
        self("MATCH ()-[r]->() CALL (r) { DELETE r } IN TRANSACTIONS OF 20000 ROWS")
        self("MATCH (n) CALL (n) { DELETE n } IN TRANSACTIONS OF 20000 ROWS")

    def leftovers(self):
        return self.value(f"MATCH (n:Mdsmine) WHERE NOT ({_PUBLIC}) RETURN count(n)")

    def dump(self, where="true"):
        """Every node and relationship, in a form that two equal databases share."""
        found = self(f"MATCH (n) WHERE {where} RETURN elementId(n), labels(n), properties(n)")
        nodes = sorted(
            (json.dumps([sorted(labels), values], sort_keys=True, default=str), e) for e, labels, values in found
        )
        place = {element: at for at, (_, element) in enumerate(nodes)}
        links = self("MATCH (a)-[r]->(b) RETURN elementId(a), type(r), properties(r), elementId(b)")
        texts = (
            json.dumps([place[a], kind, values, place[b]], sort_keys=True)
            for a, kind, values, b in links
            if {a, b} <= place.keys()
        )
        return {
            "nodes": [json.loads(text) for text, _ in nodes],
            "relationships": [json.loads(t) for t in sorted(texts)],
        }

    def restore(self, dump):
        elements = []
        for labels, values in dump["nodes"]:
            times = "".join(f" SET n.{name} = datetime(n.{name})" for name in values if name.endswith("_at"))
            create = f"CREATE (n:{':'.join(labels)}) SET n = $values{times} RETURN elementId(n)"
            elements.append(self.value(create, values=values))
        for a, kind, values, b in dump["relationships"]:
            ends = "MATCH (a), (b) WHERE elementId(a) = $a AND elementId(b) = $b"
            self(f"{ends} CREATE (a)-[r:{kind}]->(b) SET r = $values", a=elements[a], b=elements[b], values=values)

    def visible(self):
        """A digest of what queries on the public labels see."""
        queries = [
            "MATCH (n:Network) RETURN n.name, n.sha256, n.proteins, n.interactions",
            "MATCH (p:Protein) RETURN p.network, count(p), count(DISTINCT p.id)",
            "MATCH (a:Protein)-[r:INTERACTS_WITH]->(b) "
            "RETURN a.network, b:Protein, count(r), count(DISTINCT [a.id, b.id]), sum(toInteger(r.weight * 1000))",
            "MATCH (r:Run)-[:MINED_FROM]->(n) RETURN n.name, n:Network, r.name, r.parameters, r.complexes",
            "MATCH (c:Complex) RETURN c.network, c.run, count(c), sum(c.size), min(c.id), "
            "sum(COUNT { (:Protein)-[:MEMBER_OF]->(c) }), sum(COUNT { (c)-[:FOUND_BY]->(:Run) })",
            "MATCH (p:Protein)-[m:MEMBER_OF]->(c) RETURN p.network, c:Complex, coalesce(m.role, ''), count(*)",
            "MATCH (v:Variant) RETURN v.network, v.run, count(v), sum(COUNT { (v)-[:VARIANT_OF]->(:Complex) })",
            "MATCH (n:Protein|Complex|Variant) WHERE n.name CONTAINS 'NAMED' "
            "RETURN n:Protein, n:Complex, n.network, count(n)",
            "MATCH (a:Annotation) RETURN a.network, a.source, count(a), sum(a.size), sum(COUNT { (a)<--() })",
            "MATCH (c:Complex) RETURN c.network, c.run, coalesce(c.status, ''), count(c), count(c.known_as), "
            "sum(COUNT { (c)-[:MATCHES|RESEMBLES]->() })",
            "MATCH (n:Network) RETURN n.name, n.format_version",
        ]
        return [sorted(self(query)) for query in queries]
