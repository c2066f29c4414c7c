// Up to $limit profiles under $prefix whose ids come after $after, each as its id, record, name and cluster.
MATCH (p:Profile) WHERE p.sameas_id STARTS WITH $prefix AND p.sameas_id > $after
WITH p ORDER BY p.sameas_id LIMIT $limit
MATCH (p)-[:BELONGS_TO]->(identity)
WITH p, identity ORDER BY p.sameas_id
RETURN collect([p.sameas_id, p.sameas_record, p.name, identity.cluster]) AS profiles
