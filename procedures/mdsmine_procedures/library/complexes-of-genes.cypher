// How many of some genes each complex holds. The command `hits` also tests whether that is more than chance.
// $genes: their names or ids, separated by commas
WITH [gene IN split(toLower($genes), ',') | trim(gene)] AS genes
MATCH (p:Mdsmine:Protein {network: $network}) WHERE toLower(p.name) IN genes OR toLower(p.id) IN genes
MATCH (p)-[:MEMBER_OF]->(c:Mdsmine:Complex {run: $run})
WITH c, p ORDER BY p.name
RETURN c.rank AS rank, coalesce(c.known_as, c.name) AS complex, c.size AS size, collect(p.name) AS hits
ORDER BY size(hits) DESC, rank
