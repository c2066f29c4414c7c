// The profiles with these $ids, with their clusters.
UNWIND $ids AS id
MATCH (p:Profile {sameas_id: id})-[:BELONGS_TO]->(identity)
RETURN collect([p.sameas_record, p.name, identity.cluster]) AS found
