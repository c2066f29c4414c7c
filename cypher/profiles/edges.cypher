// The similarity edges that start or end at the profiles with these $ids.
UNWIND $ids AS id
MATCH (:Profile {sameas_id: id})-[edge:SIMILAR_TO]-()
WITH DISTINCT edge
RETURN collect([
  startNode(edge).sameas_id, endNode(edge).sameas_id, edge.simsc, edge.rejsc, edge.probability, edge.decision, edge.cfm,
  edge.rule, edge.neighbours, edge.shared, edge.review, edge.review_same
]) AS found
