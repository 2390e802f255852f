// The complexes that hold a protein.
// $protein: its name or id
MATCH (p:Mdsmine:Protein {network: $network}) WHERE p.id = $protein OR toLower(p.name) = toLower($protein)
WITH CASE $protein WHEN p.id THEN 0 WHEN p.name THEN 1 ELSE 2 END AS distance, collect(p) AS found
ORDER BY distance LIMIT 1
WITH found[0] AS p WHERE size(found) = 1
MATCH (p)-[:MEMBER_OF]->(c:Mdsmine:Complex {run: $run})
MATCH (member:Mdsmine:Protein)-[:MEMBER_OF]->(c)
WITH c, member ORDER BY member.name
RETURN c.rank AS rank, c.density AS density, collect(member.name) AS members
ORDER BY rank
