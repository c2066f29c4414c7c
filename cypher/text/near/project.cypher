// Project the entities with $label, and their edges as $types describes them, as $projection.
CALL gds.graph.project($projection, $label, $types) YIELD nodeCount
RETURN nodeCount
