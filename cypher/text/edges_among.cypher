// For each of $nodes, [node, the nodes that its first $fan_out edges lead to...].
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node
RETURN collect([node] + COLLECT { MATCH (e)-[:{{Step}}]->(next) WHERE next <> e RETURN id(next) LIMIT $fan_out }) AS edges
