// name: all
MATCH (:Mdsmine {key: $key})<-[:MINED_FROM]-(r:Mdsmine&Run)
RETURN properties(r) AS properties ORDER BY r.name;

// name: published
MATCH (r:Mdsmine {key: $key}) WHERE r:Run RETURN r.name;

// name: delete
{{run_and_its_nodes}}
WITH collect(n) AS nodes
UNWIND nodes AS n
DETACH DELETE n;

// name: retire
// Hides a run, and files its nodes under a holder of their own, for the sweep to find.
CREATE (bin:Mdsmine) SET bin = $bin, bin.state = 'dropped'
WITH bin
{{run_and_its_nodes}}
WITH collect(n) AS nodes
UNWIND nodes AS n
SET n.key = $prefix + randomUUID()
REMOVE n:{{all_labels_inside}};

// name: create
CREATE (r:Mdsmine) SET r = $properties;

// name: add_complexes
MATCH (r:Mdsmine {key: $key})
UNWIND range(0, size($elements) - 1) AS place
MATCH (p) WHERE elementId(p) = $elements[place]
WITH r, p ORDER BY place
WITH r, collect(p) AS proteins
UNWIND $complexes AS row
CREATE (c:Mdsmine)-[:FOUND_BY]->(r)
SET c = row[0], c.key = $prefix + toString(row[0].rank), c.network = r.network, c.run = r.name
FOREACH (p IN [place IN row[1] | proteins[place]] | CREATE (p)-[:MEMBER_OF]->(c));

// name: publish
MATCH (n:Mdsmine {key: $network_key}), (r:Mdsmine {key: $key})
CREATE (r)-[:MINED_FROM]->(n)
SET r:Run, r.mined_at = datetime.realtime()
WITH r
MATCH (r)<-[:FOUND_BY]-(c)
SET c:Complex;

// name: complexes
// Each filter is off while its parameter is null.
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(c:Mdsmine&Complex)
WHERE ($holding IS NULL OR EXISTS { (p)-[:MEMBER_OF]->(c) WHERE elementId(p) IN $holding })
  AND ($novel IS NULL OR NOT EXISTS { (c)-[:MATCHES]->(a) WHERE coalesce(a:Mdsmine&Annotation, false) })
WITH c ORDER BY c.rank LIMIT $limit
RETURN properties(c) AS properties,
       [(p)-[:MEMBER_OF]->(c) WHERE {{is_protein}} | toString(p.{{id}})] AS members,
       [(c)-[m:MATCHES]->(a) WHERE coalesce(a:Mdsmine&Annotation, false) |
         m {.overlap, .score, .p_value, .fdr, source: a.source, name: a.name, size: a.size}] AS matches;

// name: members
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(:Mdsmine&Complex {rank: $rank})<-[:MEMBER_OF]-(p)
WHERE {{is_protein}}
RETURN collect(elementId(p)) AS elements;
