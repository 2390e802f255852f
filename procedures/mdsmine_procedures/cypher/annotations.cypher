// name: all
MATCH (a:Mdsmine) WHERE a.key STARTS WITH $prefix AND a:Annotation
RETURN a.key AS key, a.source AS source, a.name AS name, a.accession AS accession, a.size AS size,
       a.proteins AS proteins, a.max_fdr AS max_fdr, a.positions AS positions
ORDER BY key;

// name: sources
MATCH (a:Mdsmine) WHERE a.key STARTS WITH $prefix AND a:Annotation
RETURN a.source AS source, count(*) AS annotations, max(a.format) AS format, max(a.release) AS release
ORDER BY source;

// name: delete
MATCH (a:Mdsmine&Annotation {network: $network, source: $source}) DETACH DELETE a;

// name: create
UNWIND $annotations AS annotation
CREATE (a:Mdsmine&Annotation) SET a = annotation;

// name: link
UNWIND $links AS link
MATCH (a:Mdsmine {key: link[0]}) USING INDEX SEEK a:Mdsmine(key)
UNWIND link[1] AS element
MATCH (p) WHERE elementId(p) = element
CREATE (p)-[:LISTED_IN]->(a);

// name: match
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(c:Mdsmine&Complex)
UNWIND $matches[toString(c.rank)] AS row
MATCH (a:Mdsmine {key: row.annotation}) USING INDEX SEEK a:Mdsmine(key)
CREATE (c)-[:MATCHES {overlap: row.overlap, score: row.score, p_value: row.p_value, fdr: row.fdr}]->(a);

// name: label
// A complex that is not among $labels loses its status.
MATCH (r:Mdsmine {key: $key}) SET r.has_named_variants = true
WITH r
MATCH (r)<-[:FOUND_BY]-(c:Mdsmine&Complex)
CALL (c) {
  MATCH (c)-[old:RESEMBLES]->(a) WHERE coalesce(a:Mdsmine&Annotation, false)
  DELETE old
}
WITH c, $labels[toString(c.rank)] AS label
SET c.status = label.status, c.known_as = label.known_as
WITH c, label
CALL (c, label) {
  MATCH (v)-[:VARIANT_OF]->(c) WHERE coalesce(v:Mdsmine&Variant, false)
  SET v.known_as = label.variants[toString(v.number)]
}
UNWIND range(1, size(coalesce(label.sets, []))) AS number
MATCH (a:Mdsmine {key: label.sets[number - 1][0]}) USING INDEX SEEK a:Mdsmine(key)
CREATE (c)-[:RESEMBLES {number: number, listed: label.sets[number - 1][1], also: label.sets[number - 1][2]}]->(a);
