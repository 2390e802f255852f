// The complexes that are like no known one, from the lowest confidence of the high tier upwards.
// $confidence = 0.45
MATCH (p)-[:MEMBER_OF]->(c:Mdsmine:Complex {network: $network, run: $run, status: 'new'})
WHERE c.confidence >= $confidence
WITH c, p ORDER BY p.name
RETURN c.rank AS rank, c.tier AS tier, c.confidence AS confidence, collect(p.name) AS members
ORDER BY rank
