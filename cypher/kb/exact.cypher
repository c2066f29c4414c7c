// For each folded name in $keys, [key, the $limit most popular entities that have it].
UNWIND $keys AS key
MATCH (name:{{Name}} {key: key})
RETURN collect([key, COLLECT {
  MATCH (name)-[named:NAMES]->(e)
  WITH named, e ORDER BY e.popularity DESC, e.iri LIMIT $limit
  RETURN [[id(e), e.iri, e.name, e.description, e.popularity, e.kind], key, named.text, named.kind, 1.0]
}]) AS found
