// The ancestors of each of $nodes, from the path index.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node
RETURN node, [reached IN coalesce(e.sameas_ancestors, []) | reached / 4] AS ancestors
