// The interactions among each complex's members in a second network with the same names. `compare` also judges them.
// $second: the second network's name
MATCH (p:Mdsmine:Protein) WHERE p.network IN [$network, $second]
WITH p.name AS name, collect(p) AS both
UNWIND [p IN both WHERE p.network = $network] AS ours
MATCH (ours)-[:MEMBER_OF]->(c) WHERE c.run = $run
WITH c, collect([p IN both WHERE p.network = $second][0]) AS theirs
RETURN c.rank AS rank, coalesce(c.known_as, c.name) AS complex, c.size AS size, size(theirs) AS present,
       reduce(n = 0, a IN theirs | n + COUNT { (a)-[:INTERACTS_WITH]->(b) WHERE b IN theirs }) AS interactions
ORDER BY rank
