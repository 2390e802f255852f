// The other good outlines of one complex.
// $rank = 1
MATCH (v:Mdsmine:Variant)-[o:VARIANT_OF]->(:Mdsmine:Complex {network: $network, run: $run, rank: $rank})
MATCH (p:Mdsmine:Protein {network: $network}) WHERE p.id IN v.proteins
WITH v, o, p ORDER BY p.name
RETURN v.number AS variant, o.relation AS relation, v.confidence AS confidence, collect(p.name) AS members
ORDER BY variant
