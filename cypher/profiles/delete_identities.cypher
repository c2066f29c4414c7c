// Delete the identities with these $ids.
UNWIND $ids AS id
MATCH (node:Identity {sameas_id: id})
DETACH DELETE node
