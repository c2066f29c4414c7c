// Up to $limit undecided pairs under $prefix with a probability over $low and up to $high, that are $same or not.
MATCH (one:Profile)-[edge:SIMILAR_TO]->(other)
WHERE one.sameas_id STARTS WITH $prefix AND $low < edge.probability <= $high AND NOT edge.cfm
  AND (edge.decision = 'same') = $same
RETURN one.sameas_id AS left, one.name AS left_name, other.sameas_id AS right, other.name AS right_name,
  edge.probability AS probability
LIMIT $limit
