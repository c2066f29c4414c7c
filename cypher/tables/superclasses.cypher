// Each of the classes $nodes, then the classes up to two steps above it, as [entity, steps].
UNWIND $nodes AS node
MATCH (class) WHERE id(class) = node
RETURN node, COLLECT {
  MATCH up = (class)-[:{{Subclass}}*0..2]->(e)
  WITH e, min(length(up)) AS steps ORDER BY steps, e.iri
  RETURN [[id(e), e.iri, e.name, e.description, e.popularity, e.kind], steps]
} AS classes
