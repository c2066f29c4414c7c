// Give the node whose sameas_id is $owner these $uploads, in place of those that it had for $kb in $roles.
MATCH (owner:{{Owner}} {sameas_id: $owner})
FOREACH (old IN [(owner)-[:KEEPS]->(own {sameas_kb: $kb}) WHERE own.role IN $roles | own] | DETACH DELETE old)
FOREACH (upload IN $uploads |
  CREATE (owner)-[:KEEPS]->(new:SameasUpload {sameas_kb: $kb, version: randomUUID()}) SET new += upload
)
