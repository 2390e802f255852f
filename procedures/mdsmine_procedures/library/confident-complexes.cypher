// The complexes of the high tier, with their core and their attachments.
MATCH (p)-[m:MEMBER_OF]->(c:Mdsmine:Complex {network: $network, run: $run, tier: 'high'})
WITH c, p, m ORDER BY p.name
RETURN c.rank AS rank, c.confidence AS confidence,
       collect(CASE m.role WHEN 'core' THEN p.name END) AS core,
       collect(CASE m.role WHEN 'attachment' THEN p.name END) AS attachments
ORDER BY rank
