// The similarity edges with an end in one of the identities with these $ids, and the profiles at their ends.
// CALL, since a DISTINCT within COLLECT would count the whole list of edges into the memory of each profile.
UNWIND $ids AS id
MATCH (:Identity {sameas_id: id})<-[:BELONGS_TO]-()-[edge:SIMILAR_TO]-()
WITH collect(DISTINCT edge) AS edges
CALL (edges) {
  UNWIND edges AS edge
  UNWIND [startNode(edge), endNode(edge)] AS profile
  WITH DISTINCT profile
  MATCH (profile)-[:BELONGS_TO]->(identity)
  RETURN collect([profile.sameas_id, identity.cluster, identity.size]) AS profiles
}
RETURN [
  edge IN edges | [
    startNode(edge).sameas_id, endNode(edge).sameas_id, edge.probability, edge.decision = 'same', edge.cfm,
    edge.sameas_queue IS NOT NULL
  ]
] AS edges, profiles
