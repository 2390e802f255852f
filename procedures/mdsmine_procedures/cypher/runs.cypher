// name: all
MATCH (:Mdsmine {key: $key})<-[:MINED_FROM]-(r:Mdsmine&Run)
RETURN properties(r) AS properties ORDER BY r.name;

// name: published
MATCH (r:Mdsmine {key: $key}) WHERE r:Run RETURN r.name;

// name: delete
{{run_and_its_nodes}}
WITH collect(n) AS nodes
UNWIND nodes AS n
DETACH DELETE n;

// name: retire
// Hides a run, and files its nodes under a holder of their own, for the sweep to find.
CREATE (bin:Mdsmine) SET bin = $bin, bin.state = 'dropped'
WITH bin
{{run_and_its_nodes}}
WITH collect(n) AS nodes
UNWIND nodes AS n
SET n.key = $prefix + randomUUID()
REMOVE n:{{all_labels_inside}};

// name: create
CREATE (r:Mdsmine) SET r = $properties;

// name: add_complexes
MATCH (r:Mdsmine {key: $key})
UNWIND range(0, size($elements) - 1) AS place
MATCH (p) WHERE elementId(p) = $elements[place]
WITH r, p ORDER BY place
WITH r, collect(p) AS proteins
UNWIND $complexes AS row
CREATE (c:Mdsmine)-[:FOUND_BY]->(r)
SET c = row[0], c.key = $prefix + toString(row[0].rank), c.network = r.network, c.run = r.name
FOREACH (p IN [place IN row[1] | proteins[place]] | CREATE (p)-[:MEMBER_OF {role: 'core'}]->(c))
FOREACH (p IN [place IN row[2] | proteins[place]] | CREATE (p)-[:MEMBER_OF {role: 'attachment'}]->(c))
FOREACH (variant IN row[3] |
  CREATE (v:Mdsmine)-[:VARIANT_OF {relation: variant[0]}]->(c)
  SET v = variant[1], v.key = c.key + '.' + toString(variant[1].number), v.network = r.network, v.run = r.name);

// name: publish
// A release that knows only an earlier format must refuse the network from now on.
MATCH (n:Mdsmine {key: $network_key}), (r:Mdsmine {key: $key})
CREATE (r)-[:MINED_FROM]->(n)
SET r:Run, r.mined_at = datetime.realtime(), r += $latest, n.format_version = $format_version
WITH r
MATCH (r)<-[:FOUND_BY]-(c)
SET c:Complex
WITH c
MATCH (c)<-[:VARIANT_OF]-(v)
SET v:Variant;

// name: all_complexes
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(c:Mdsmine&Complex)
WHERE $holding IS NULL OR EXISTS { (p)-[:MEMBER_OF]->(c) WHERE elementId(p) IN $holding }
      OR EXISTS { (v)-[:VARIANT_OF]->(c) WHERE any(id IN $in_variants WHERE id IN v.proteins) };

// name: complexes_of_proteins
// This starts from the proteins, so the size of the run makes no difference.
UNWIND $holding AS element
MATCH (p) WHERE elementId(p) = element
MATCH (p)-[:MEMBER_OF]->(c)
WITH DISTINCT c WHERE [(c)-[:FOUND_BY]->(r) | r.key] = [$key] AND coalesce(c:Mdsmine&Complex, false);

// name: complexes
{{start}}
WITH c
// This is `Selection._passes`. Adding to an empty list makes a list of any value, and leaves a list as it is.
WHERE all(name IN keys($accepted) WHERE any(item IN [] + coalesce(c[name], false) WHERE item IN $accepted[name]))
  AND (NOT $novel OR NOT EXISTS { (c)-[:MATCHES]->(a) WHERE coalesce(a:Mdsmine&Annotation, false) })
WITH c ORDER BY c.rank LIMIT $limit
RETURN properties(c) AS properties,
       [(p)-[m:MEMBER_OF]->(c) WHERE {{is_protein}} | [toString(p.{{id}}), m.role]] AS members,
       [(v)-[o:VARIANT_OF]->(c) WHERE coalesce(v:Mdsmine&Variant, false) | [o.relation, properties(v)]] AS variants,
       [(c)-[m:MATCHES]->(a) WHERE coalesce(a:Mdsmine&Annotation, false) |
         m {.overlap, .score, .p_value, .fdr, source: a.source, name: a.name, size: a.size}] AS matches,
       [(c)-[k:RESEMBLES]->(a) WHERE coalesce(a:Mdsmine&Annotation, false) |
         k {.number, .listed, also: coalesce(k.also, []), source: a.source, name: a.name, accession: a.accession,
            size: a.size}] AS known;

// name: count
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(c:Mdsmine&Complex)
WHERE COUNT { ()-[:MEMBER_OF]->(c) } = c.size
RETURN count(c) AS whole;

// name: has_property
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(c:Mdsmine&Complex)
WHERE c[$name] IS NOT NULL
RETURN c.rank LIMIT 1;

// name: update
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(c:Mdsmine&Complex)
SET c += coalesce($changes[toString(c.rank)], {})
WITH c
MATCH (v)-[:VARIANT_OF]->(c) WHERE coalesce(v:Mdsmine&Variant, false)
SET v += coalesce($changes[toString(c.rank) + '.' + toString(v.number)], {});

// name: members
MATCH (:Mdsmine {key: $key})<-[:FOUND_BY]-(:Mdsmine&Complex {rank: $rank})<-[:MEMBER_OF]-(p)
WHERE {{is_protein}}
RETURN collect(elementId(p)) AS elements;
