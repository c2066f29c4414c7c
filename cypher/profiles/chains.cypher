// The matches within those identities of $generation where one may be the only tie of two groups.
MATCH (start)-[joint:SIMILAR_TO {sameas_queue: $generation}]->() WHERE joint.sameas_joint
MATCH (start)-[:BELONGS_TO]->(identity)
WITH DISTINCT identity
RETURN identity.size AS size, COLLECT {
  MATCH (identity)<-[:BELONGS_TO]-(one)-[edge:SIMILAR_TO {decision: 'same'}]->(other)
  RETURN [one.sameas_id, other.sameas_id, edge.probability, edge.cfm]
} AS matches
