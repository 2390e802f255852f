// The relationships on our nodes that we did not make. A scope is completed by `foreign`.

// name: network
MATCH (n:Mdsmine {network: $network}) WHERE n:{{any_label}}
WITH n {{foreign}};

// name: run
{{run_and_its_nodes}}
WITH n {{foreign}};

// name: annotations
MATCH (n:Mdsmine&Annotation {network: $network, source: $source})
WITH n {{foreign}};

// name: foreign
MATCH (n)-[r]-(other)
WHERE NOT (other:Mdsmine AND coalesce(other.network = $network, false) AND ({{is_our_link}}))
  AND NOT ({{own_member}})
RETURN type(r) AS type, count(DISTINCT r) AS count ORDER BY type;
