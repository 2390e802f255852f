// name: all
MATCH (a:Mdsmine) WHERE a.key STARTS WITH $prefix AND a:Annotation
RETURN a.key AS key, a.source AS source, a.name AS name, a.accession AS accession, a.size AS size,
       a.proteins AS proteins, a.max_fdr AS max_fdr
ORDER BY key;

// name: sources
MATCH (a:Mdsmine) WHERE a.key STARTS WITH $prefix AND a:Annotation
RETURN a.source AS source, count(*) AS annotations ORDER BY source;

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
