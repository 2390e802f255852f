// How many of some genes each complex holds. The command `hits` also tests whether that is more than chance.
// $genes: their names or ids, separated by commas
WITH CASE WHEN $genes IS :: STRING THEN [gene IN split(toStringOrNull($genes), ',') | trim(gene)] ELSE $genes END AS genes
MATCH (p:Mdsmine:Protein {network: $network})
UNWIND [gene IN genes WHERE p.id = gene OR toLower(p.name) = toLower(gene)] AS gene
WITH gene, CASE gene WHEN p.id THEN 0 WHEN p.name THEN 1 ELSE 2 END AS distance, collect(DISTINCT p) AS found
ORDER BY distance
WITH gene, collect(found)[0] AS found WHERE size(found) = 1
WITH DISTINCT found[0] AS p
MATCH (p)-[:MEMBER_OF]->(c:Mdsmine:Complex {run: $run})
WITH c, p ORDER BY p.name
RETURN c.rank AS rank, coalesce(c.known_as, c.name) AS complex, c.size AS size, collect(p.name) AS hits
ORDER BY size(hits) DESC, rank
