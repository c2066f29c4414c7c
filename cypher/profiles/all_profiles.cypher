// Up to $limit profiles under $prefix whose ids come after $after, with their clusters.
MATCH (p:Profile) WHERE p.sameas_id STARTS WITH $prefix AND p.sameas_id > $after
WITH p ORDER BY p.sameas_id LIMIT $limit
MATCH (p)-[:BELONGS_TO]->(identity)
RETURN p.sameas_record AS record, p.name AS name, identity.cluster AS cluster
ORDER BY p.sameas_id
