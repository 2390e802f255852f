// Each complex that matches an annotation, with its best match.
MATCH (c:Mdsmine:Complex {network: $network, run: $run})-[m:MATCHES]->(a:Mdsmine:Annotation)
WITH c, m, a ORDER BY m.p_value, m.score DESC, a.name
WITH c, collect(m {.overlap, .score, .fdr, name: a.name, source: a.source}) AS found
WITH c, found, [m IN found WHERE NOT m.name =~ '(?i)(line|cluster|complex)?[ _]?[0-9.]+|(GO:|CPX-)[0-9]+|hu[.]?MAP[^ ]+|-'] AS named
WITH c, ([m IN named WHERE 2 * m.score >= found[0].score] + found)[0] AS best
RETURN c.rank AS rank, c.size AS size, best.name AS annotation, best.source AS source,
       best.overlap AS overlap, best.fdr AS fdr, c.status AS status, c.known_as AS known_as
ORDER BY rank
