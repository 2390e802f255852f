// The members that a mostly known complex adds to what is known. The command `subunits` also sifts and ranks them.
MATCH (c:Mdsmine:Complex {network: $network, run: $run})-[k:RESEMBLES]->(a:Mdsmine:Annotation)
WITH c, k, a ORDER BY k.number
WITH c, collect(a.name) AS known, reduce(ids = [], some IN collect(k.listed) | ids + some) AS listed
WHERE 2 * size(listed) >= c.size
MATCH (p:Mdsmine:Protein)-[m:MEMBER_OF]->(c) WHERE NOT p.id IN listed
RETURN p.name AS protein, m.role AS role, c.rank AS rank, c.tier AS tier, known, p.description AS description
ORDER BY rank, protein
