// The pairs that were judged the same, among those of the terms with these $keys.
UNWIND $keys AS key
MATCH (:Term {sameas_id: key})-[pair:SIMILAR_TO {same: true}]-()
RETURN DISTINCT startNode(pair).sameas_id AS first, endNode(pair).sameas_id AS second, pair.cosine AS cosine
