// For each of $nodes, [node, the keys of at most $limit of its names...].
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node
RETURN collect([node] + COLLECT {
  MATCH (e)<-[named:NAMES]-(name) WHERE named.kind <> 'disambiguation'
  RETURN name.key ORDER BY size(name.key), name.key LIMIT $limit
}) AS entities
