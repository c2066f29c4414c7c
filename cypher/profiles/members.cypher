// The profiles of the identities with these $ids.
UNWIND $ids AS id
MATCH (identity:Identity {sameas_id: id})<-[:BELONGS_TO]-(p)
RETURN p.sameas_record AS record, p.name AS name, identity.cluster AS cluster
ORDER BY p.sameas_id
