// The profiles with these $ids, with their clusters.
UNWIND $ids AS id
MATCH (p:Profile {sameas_id: id})-[:BELONGS_TO]->(identity)
RETURN p.sameas_record AS record, p.name AS name, identity.cluster AS cluster
