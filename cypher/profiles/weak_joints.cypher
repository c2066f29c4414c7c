// The $limit weakest undecided bridges in $projection: matches that alone tie two groups of profiles together.
// A bridge is weaker the less likely it is, the sparser its cluster, and the more profiles stand at its two ends.
CALL gds.bridges.stream($projection) YIELD from, to
WITH gds.util.asNode(from) AS one, gds.util.asNode(to) AS other
MATCH (one)-[edge:SIMILAR_TO {cfm: false}]-(other), (one)-[:BELONGS_TO]->(identity)
WITH identity, edge, [end IN [one, other] | COUNT { (end)-[:SIMILAR_TO {decision: 'same'}]-() }] AS degrees
WHERE degrees[0] > 1 AND degrees[1] > 1
WITH edge, degrees, COUNT { (identity)<-[:BELONGS_TO]-()-[:SIMILAR_TO {decision: 'same'}]->() }
     / (identity.size * (identity.size - 1) / 2.0) AS density
RETURN startNode(edge).sameas_id AS left, endNode(edge).sameas_id AS right
ORDER BY (1 - edge.probability * density) * degrees[0] * degrees[1] DESC, left, right
LIMIT $limit
