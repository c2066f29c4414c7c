// Project the profiles under $prefix and the matches between them as $projection.
MATCH (one:Profile) WHERE one.sameas_id STARTS WITH $prefix
OPTIONAL MATCH (one)-[:SIMILAR_TO {decision: 'same'}]->(other)
RETURN gds.graph.project($projection, one, other).nodeCount AS profiles
