// What the node whose sameas_id is $owner keeps for $kb in one of $roles. The content comes only with $whole.
MATCH (:{{Owner}} {sameas_id: $owner})-[:KEEPS]->(upload {sameas_kb: $kb}) WHERE upload.role IN $roles
RETURN upload.role AS role, upload.name AS name, upload.version AS version,
  CASE WHEN $whole THEN upload.content END AS content
ORDER BY upload.place
