// Give the identities under prefix $new the knowledge-base links of those with the same cluster id under $old.
MATCH (old:Identity)-[link:REFERS_TO]->(entity) WHERE old.sameas_id STARTS WITH $old
MATCH (new:Identity {sameas_id: $new + old.cluster})
CREATE (new)-[moved:REFERS_TO]->(entity)
SET moved = properties(link)
DELETE link
