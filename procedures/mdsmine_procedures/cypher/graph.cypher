// Reading a network. Element ids are used only within the transaction that read them.

// name: proteins
// One row of lists crosses the wire many times faster than a row for each protein.
MATCH (a:{{proteins}})
WITH a, toStringOrNull(a.{{id}}) AS id
WHERE CASE WHEN $ids IS NOT NULL THEN id IN $ids
      ELSE a:Mdsmine OR EXISTS { (a)-[:{{interacts}}]-(p) WHERE {{is_protein}} AND p <> a } END
WITH a AS p, id
RETURN collect(elementId(p)) AS elements, collect(coalesce(id, '')) AS ids,
       collect(coalesce(toStringOrNull(p.name), id, '')) AS names,
       collect(CASE WHEN p:Mdsmine AND p.partition IS :: INTEGER NOT NULL THEN p.partition ELSE -1 END) AS parts;

// name: outgoing
// Each interaction is outgoing at one protein, so it crosses the wire once.
UNWIND range(0, size($elements) - 1) AS place
MATCH (a) WHERE elementId(a) = $elements[place]
CALL (a) {
  MATCH (a)-[r:{{interacts}}]->(b)
  RETURN collect(elementId(b)) AS partners, collect(coalesce({{weight}}, 'missing')) AS weights,
         {{amounts}} AS amounts
}
RETURN collect(place) AS places, collect(partners) AS partners, collect(weights) AS weights,
       collect(amounts) AS amounts;

// name: neighbourhoods
UNWIND range(0, size($elements) - 1) AS place
MATCH (a) WHERE elementId(a) = $elements[place]
CALL (a) {
  MATCH (a)-[r:{{interacts}}]-(p) WHERE {{is_protein}}
  RETURN collect(elementId(p)) AS partners, collect(coalesce({{weight}}, 'missing')) AS weights,
         {{amounts}} AS amounts
}
RETURN collect(place) AS places, collect(partners) AS partners, collect(weights) AS weights,
       collect(amounts) AS amounts;

// name: identify
UNWIND $elements AS element
MATCH (p) WHERE elementId(p) = element
WITH p, coalesce(toStringOrNull(p.{{id}}), '') AS id
RETURN collect(elementId(p)) AS elements, collect(id) AS ids,
       collect(coalesce(toStringOrNull(p.name), id)) AS names, collect(-1) AS parts;

// name: degrees
MATCH (p:{{proteins}})
WITH p, toStringOrNull(p.{{id}}) AS id WHERE id IN $ids
RETURN collect([id, COUNT { (p)-[:{{interacts}}]-() }]) AS degrees;

// name: without_baits
MATCH (:{{proteins}})-[r:{{interacts}}]->() WHERE NOT r.baits IS :: LIST<STRING> NOT NULL
RETURN true AS found LIMIT 1;

// name: baits
MATCH (:{{proteins}})-[r:{{interacts}}]->()
UNWIND r.baits AS bait
RETURN collect(DISTINCT bait) AS baits;

// name: publication_sizes
MATCH (:{{proteins}})-[r:{{interacts}}]->() WHERE r.publications IS :: LIST<STRING> NOT NULL
UNWIND r.publications AS publication
WITH publication, count(*) AS size
RETURN collect([publication, size]) AS sizes;

// name: any_baits
MATCH (:{{proteins}})-[r:{{interacts}}]->() WHERE r.baits IS NOT NULL
RETURN true AS found LIMIT 1;

// name: preys
// The outgoing interactions of $elements that have a bait, grouped by that bait and by their evidence.
UNWIND $elements AS element
MATCH (a) WHERE elementId(a) = element
MATCH (a)-[r:{{interacts}}]->(b) WHERE r.baits IS :: LIST<STRING> NOT NULL
WITH a.{{id}} AS first, b.{{id}} AS second, r.baits AS baits,
     [r.publications, r.systems, r.sources] AS evidence
UNWIND baits AS bait
WITH bait, size(baits) = 1 AS isOnlyBait, evidence,
     collect(CASE bait WHEN first THEN second WHEN second THEN first END) AS preys
RETURN collect([bait, preys, isOnlyBait, evidence]) AS groups;

// name: largest_weight
MATCH (a:{{proteins}})-[r:{{interacts}}]->(b:{{proteins}})
WHERE a <> b AND {{weight}} IS :: INTEGER | FLOAT
RETURN max({{weight}}) AS largest;

// name: describe
MATCH (p:{{proteins}})
WITH p, toStringOrNull(p.{{id}}) AS id
WHERE id IS NOT NULL AND ($ids IS NULL OR id IN $ids)
RETURN collect([id, coalesce(toStringOrNull(p.name), id), toStringOrNull(p.systematic_name),
                toStringOrNull(p.uniprot), toStringOrNull(p.entrez), toIntegerOrNull(p.taxon),
                CASE WHEN $ids IS NOT NULL THEN toStringOrNull(p.description) END]) AS proteins;

// name: aliases
MATCH (p:{{proteins}})
WITH toStringOrNull(p.{{id}}) AS id, p.aliases AS listed WHERE id IS NOT NULL AND listed IS :: LIST<STRING> NOT NULL
RETURN collect([id, listed]) AS proteins;

// name: resembling
MATCH (p:{{proteins}})
WITH p, toStringOrNull(p.{{id}}) AS id, toUpper($text) AS wanted,
     CASE WHEN p.aliases IS :: LIST<STRING> NOT NULL THEN p.aliases ELSE [] END AS aliases
WITH p, id, wanted, aliases, [id, coalesce(toStringOrNull(p.name), id), toStringOrNull(p.systematic_name),
                              toStringOrNull(p.uniprot), toStringOrNull(p.entrez)] AS labels
WHERE id IS NOT NULL AND any(label IN labels + aliases WHERE toUpper(label) CONTAINS wanted)
RETURN collect([labels + [toIntegerOrNull(p.taxon), null], aliases, elementId(p)]) AS proteins;

// name: evidence
// $partners has, for each of $elements, the elements that it shares a group with.
UNWIND range(0, size($elements) - 1) AS place
MATCH (a) WHERE elementId(a) = $elements[place]
WITH a, [other IN $partners[place] | $elements[other]] AS wanted
MATCH (a)-[r:{{interacts}}]->(b) WHERE elementId(b) IN wanted AND a <> b AND keys(r) <> ['weight']
RETURN collect([toString(a.{{id}}), toString(b.{{id}}), {{weight}}, properties(r)]) AS links;

// name: columns
UNWIND range(0, size($elements) - 1) AS place
MATCH (a) WHERE elementId(a) = $elements[place]
MATCH (a)-[r:{{interacts}}]->(b)
WITH collect($start + place) AS places, collect(elementId(b)) AS partners, collect(r) AS links
RETURN places, partners, [r IN links | {{weight}}] AS weights, [name IN $names | [r IN links | r[name]]] AS values;

// name: has_channels
MATCH (:{{proteins}})-[r:{{interacts}}]->()
WITH r LIMIT 1000
RETURN count(r.experimental) > 0 AS has_channels;

// name: publications
MATCH (a:{{proteins}})-[r:{{interacts}}]->(p) WHERE {{is_protein}} AND a <> p
WITH a, collect(toString(p.{{id}})) AS partners,
     collect(CASE WHEN r.publications IS :: LIST<STRING> NOT NULL THEN r.publications ELSE [] END) AS publications
RETURN toString(a.{{id}}) AS id, partners, publications;

// name: every_interaction
MATCH (a:{{proteins}})-[r:{{interacts}}]->(p) WHERE {{is_protein}} AND a <> p
RETURN toString(a.{{id}}) AS first, toString(p.{{id}}) AS second, {{weight}} AS weight, properties(r) AS evidence;

// name: rename
UNWIND $changes AS change
MATCH (p) WHERE elementId(p) = change[0]
SET p += change[1];
