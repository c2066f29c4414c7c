// The matches within those identities under $prefix that have enough profiles for one to be the only tie of two groups.
MATCH (identity:Identity) WHERE identity.sameas_id STARTS WITH $prefix AND identity.size >= 4
// With more matches than this, no two profiles hang on one.
WITH identity, (identity.size - 2) * (identity.size - 3) / 2 + 2 AS most
WHERE COUNT { (identity)<-[:BELONGS_TO]-()-[:SIMILAR_TO {decision: 'same'}]->() } <= most
RETURN identity.size AS size, COLLECT {
  MATCH (identity)<-[:BELONGS_TO]-(one)-[edge:SIMILAR_TO {decision: 'same'}]->(other)
  RETURN [one.sameas_id, other.sameas_id, edge.probability, edge.cfm]
} AS matches
