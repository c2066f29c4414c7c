// Remove the mentions and concepts of the papers with these $ids, and the terms and stand-ins that only they used.
UNWIND $ids AS id
MATCH (paper:Paper {sameas_id: id})-[:HAS_MENTION|HAS_CONCEPT]->(part)
WITH part, [(part)-[:KNOWN_AS|REFERS_TO]->(shared:Term|MissingEntity) | shared] AS used
DETACH DELETE part
WITH collect(used) AS everything
UNWIND everything AS used
UNWIND used AS shared
WITH DISTINCT shared WHERE NOT EXISTS { (shared)--() }
DELETE shared
