// name: all
// A key ends in the set's place in its file.
MATCH (a:Mdsmine) WHERE a.key STARTS WITH $prefix AND a:Annotation
WITH a ORDER BY a.source, size(a.key), a.key
RETURN collect([a.source, a.name, a.accession, a.size, a.proteins, a.positions, a.key, a.absent]) AS sets;

// name: catalogues
MATCH (a:Mdsmine) WHERE a.key STARTS WITH $prefix AND a:Annotation
RETURN a.source AS name, count(*) AS annotations, max(a.format) AS format, max(a.release) AS release,
       max(a.max_fdr) AS max_fdr, max(a.knowledge) AS knowledge, max(a.stamp) AS stamp
ORDER BY name;

// name: delete
MATCH (a:Mdsmine&Annotation {network: $network, source: $source}) DETACH DELETE a;

// name: create
UNWIND range(0, size($elements) - 1) AS place
MATCH (p) WHERE elementId(p) = $elements[place]
WITH p ORDER BY place
WITH collect(p) AS proteins
UNWIND $annotations AS row
CREATE (a:Mdsmine&Annotation) SET a = row[0]
FOREACH (p IN [place IN row[1] | proteins[place]] | CREATE (p)-[:LISTED_IN]->(a));

// name: match
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(c:Mdsmine&Complex)
UNWIND $links[toString(c.rank)] AS link
MATCH (a:Mdsmine {key: link[0]}) USING INDEX SEEK a:Mdsmine(key)
CREATE (c)-[m:MATCHES]->(a) SET m = link[1];

// name: resemble
MATCH (r:Mdsmine {key: $key}) SET r.has_named_variants = true
WITH r
MATCH (r)<-[:FOUND_BY]-(c:Mdsmine&Complex)
CALL (c) {
  MATCH (c)-[old:RESEMBLES]->(a) WHERE coalesce(a:Mdsmine&Annotation, false)
  DELETE old
}
UNWIND $links[toString(c.rank)] AS link
MATCH (a:Mdsmine {key: link[0]}) USING INDEX SEEK a:Mdsmine(key)
CREATE (c)-[k:RESEMBLES]->(a) SET k = link[1];
