// A holder's state is "loading" or "dropped". Once it is published it has none, and is the Network node.

// name: all
MATCH (n:Mdsmine) WHERE n.key STARTS WITH $holders
RETURN properties(n) AS properties, n:Network AS live,
       n.touched_at < datetime() - duration({seconds: $stale_seconds}) AS stale
ORDER BY n.used_at DESC, n.name;

// name: begin
CREATE (n:Mdsmine) SET n = $properties, n.state = 'loading', n.touched_at = datetime();

// name: touch
MATCH (n:Mdsmine {key: $key}) SET n.touched_at = datetime();

// name: state
OPTIONAL MATCH (n:Mdsmine {key: $key}) RETURN n.state AS state, coalesce(n:Network, false) AS live;

// name: discard
MATCH (n:Mdsmine {key: $key}) REMOVE n:Network SET n.state = 'dropped';

// name: sweep_cell
UNWIND $ends AS key
MATCH (m:Mdsmine {key: key}) USING INDEX SEEK m:Mdsmine(key)
WITH collect(m) AS ends
UNWIND $starts AS key
MATCH (n:Mdsmine {key: key}) USING INDEX SEEK n:Mdsmine(key)
MATCH (n)-[r:INTERACTS_WITH]->(m) WHERE m IN ends
WITH r LIMIT $limit
DELETE r
RETURN count(*) AS deleted;

// name: sweep_relationships
// The key of the last node reached lets the next batch go on from there.
MATCH (n:Mdsmine) WHERE n.key >= $after AND n.key < $end
WITH n ORDER BY n.key
MATCH (n)-[r]->()
WITH n, r LIMIT $limit
DELETE r
RETURN count(*) AS deleted, max(n.key) AS reached;

// name: sweep_nodes
MATCH (n:Mdsmine) WHERE n.key >= $after AND n.key < $end
WITH n LIMIT $limit
DETACH DELETE n
WITH count(*) AS deleted
RETURN deleted, $after AS reached;

// name: forget
MATCH (n:Mdsmine {key: $key}) DETACH DELETE n;
