// Only while a network is whole do its nodes carry their public labels.

// name: use
MATCH (n:Mdsmine {key: $key}) SET n.used_at = datetime.realtime();

// name: update
MATCH (n:Mdsmine {key: $key}) SET n += $latest;

// name: add_proteins
UNWIND $proteins AS protein
CREATE (p:Mdsmine) SET p = protein;

// name: add_interactions
// Each protein is looked up once a batch; a pair is two positions in that list, and each of its properties is a
// position among the batch's distinct values.
UNWIND range(0, size($keys) - 1) AS place
MATCH (p:Mdsmine {key: $keys[place]}) USING INDEX SEEK p:Mdsmine(key)
WITH p ORDER BY place
WITH collect(p) AS proteins
WHERE size(proteins) = size($keys)
UNWIND range(0, size($first) - 1) AS i
WITH i, proteins[$first[i]] AS a, proteins[$second[i]] AS b
CREATE (a)-[:INTERACTS_WITH { {{properties}} }]->(b)
RETURN count(*) AS created;

// name: publish_proteins
MATCH (p:Mdsmine) WHERE p.key STARTS WITH $prefix
SET p:Protein, p.partition = $parts[toInteger(substring(p.key, size($prefix)))]
RETURN count(p) AS proteins, sum(COUNT { (p)-[:INTERACTS_WITH]->() }) AS interactions;

// name: count
MATCH (p:Mdsmine&Protein {network: $network})
RETURN count(p) AS proteins, sum(COUNT { (p)-[:INTERACTS_WITH]->() }) AS interactions;

// name: publish
MATCH (n:Mdsmine {key: $key})
SET n:Network, n.loaded_at = datetime.realtime()
SET n.used_at = n.loaded_at
REMOVE n.state, n.touched_at;

// name: adopt
// Runs, and proteins that the user added, get a key by which the sweep finds them.
MATCH (n:Mdsmine {network: $network})
WHERE n:{{any_label_inside}} AND NOT coalesce(n.key, '') STARTS WITH $prefix
SET n.key = $prefix + randomUUID();

// name: hide
MATCH (n:Mdsmine) WHERE n.key STARTS WITH $prefix
REMOVE n:{{all_labels_inside}};
