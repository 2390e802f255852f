// The relationships on our nodes that we did not make. A scope is completed by `foreign`.

// name: network
// Nearly all relationships are interactions between two of our proteins, so these are ruled out first, and cheaply.
MATCH (n:Mdsmine {network: $network}) WHERE n:{{any_label}}
WITH collect(n) AS nodes, collect(CASE WHEN n:Protein THEN n END) AS proteins
UNWIND nodes AS n
WITH n, proteins, n:Protein AS is_protein
MATCH (n)-[r]-(other) WHERE NOT (is_protein AND type(r) = 'INTERACTS_WITH' AND other IN proteins)
WITH DISTINCT r, other
{{foreign}};

// name: run
{{run_and_its_nodes}}
WITH n
MATCH (n)-[r]-(other)
{{foreign}};

// name: annotations
MATCH (n:Mdsmine&Annotation {network: $network, source: $source})
MATCH (n)-[r]-(other)
{{foreign}};

// name: foreign
WHERE NOT (other:Mdsmine AND coalesce(other.network = $network, false) AND ({{is_our_link}}))
  AND NOT ({{own_member}})
RETURN type(r) AS type, count(DISTINCT r) AS count ORDER BY type;
