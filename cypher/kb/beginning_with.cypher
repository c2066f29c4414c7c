// For each folded name in $keys, [key, the entities of the first $names names that have further words after it].
UNWIND $keys AS key
WITH key, COLLECT {
  MATCH (name:{{Name}}) WHERE name.key STARTS WITH key + ' '
  WITH name ORDER BY name.key LIMIT $names
  CALL (name) {
    MATCH (name)-[named:NAMES]->(e)
    RETURN named, e ORDER BY e.popularity DESC, e.iri LIMIT $limit
  }
  RETURN [[id(e), e.iri, e.name, e.description, e.popularity, e.kind], name.key, named.text, named.kind, 1.0]
} AS hits
WHERE hits <> []
RETURN collect([key, hits]) AS found
