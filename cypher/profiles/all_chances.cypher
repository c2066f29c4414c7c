// Up to $limit profiles under $prefix whose ids come after $after, with their nodes; and the similarity edges that
// start at them: both nodes, the probability and, with $neighbours, what those said.
MATCH (p:Profile) WHERE p.sameas_id STARTS WITH $prefix AND p.sameas_id > $after
WITH p ORDER BY p.sameas_id LIMIT $limit
WITH collect(p) AS page, collect(p.sameas_id) AS ids, collect(id(p)) AS nodes
CALL (page) {
  UNWIND page AS one
  MATCH (one)-[edge:SIMILAR_TO]->(other)
  RETURN collect(id(one)) AS left, collect(id(other)) AS right, collect(edge.probability) AS chances,
    collect(CASE WHEN $neighbours THEN edge.neighbours END) AS shared
}
RETURN ids, nodes, left, right, chances, shared
