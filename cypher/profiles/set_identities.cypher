// Make each of $identities exist in $collection, under $prefix: its cluster, name and confidence, and its members' nodes.
UNWIND $identities AS identity
MERGE (node:Identity {sameas_id: $prefix + identity[0]})
SET node.collection = $collection, node.cluster = identity[0], node.name = identity[1], node.confidence = identity[2],
    node.size = size(identity[3])
WITH node, identity
UNWIND identity[3] AS member
MATCH (profile) WHERE id(profile) = member
CREATE (profile)-[:BELONGS_TO]->(node)
