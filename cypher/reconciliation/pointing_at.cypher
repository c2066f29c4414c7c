// For each of $nodes, the $limit most popular entities that have an edge of one type to it.
UNWIND $nodes AS node
MATCH (target) WHERE id(target) = node
RETURN node, COLLECT {
  MATCH (target)<-[:{{Edge}}]-(e)
  RETURN [id(e), e.iri, e.name, e.description, e.popularity, e.kind] ORDER BY e.popularity DESC, e.iri LIMIT $limit
} AS entities
