// The similarity edges that start or end at the profiles with these $ids.
UNWIND $ids AS id
MATCH (:Profile {sameas_id: id})-[edge:SIMILAR_TO]-()
WITH DISTINCT edge
RETURN startNode(edge).sameas_id AS left, endNode(edge).sameas_id AS right, edge.simsc AS simsc, edge.rejsc AS rejsc,
       edge.probability AS probability, edge.decision AS decision, edge.cfm AS cfm, edge.rule AS rule,
       edge.neighbours AS neighbours, edge.shared AS shared, edge.review AS review, edge.review_same AS review_same
