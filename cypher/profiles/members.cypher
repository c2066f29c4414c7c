// The profiles of the identities with these $ids.
UNWIND $ids AS id
MATCH (identity:Identity {sameas_id: id})<-[:BELONGS_TO]-(p)
WITH p, identity ORDER BY p.sameas_id
RETURN collect([p.sameas_record, p.name, identity.cluster]) AS found
