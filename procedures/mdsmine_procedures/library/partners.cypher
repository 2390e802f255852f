// A protein's partners, the strongest first.
// $protein: its name or id
MATCH (p:Mdsmine:Protein {network: $network}) WHERE p.id = $protein OR toLower(p.name) = toLower($protein)
WITH CASE $protein WHEN p.id THEN 0 WHEN p.name THEN 1 ELSE 2 END AS distance, collect(p) AS found
ORDER BY distance LIMIT 1
WITH found[0] AS p WHERE size(found) = 1
MATCH (p)-[i:INTERACTS_WITH]-(partner:Mdsmine:Protein)
RETURN partner.name AS partner, i.weight AS weight
ORDER BY weight DESC, partner
