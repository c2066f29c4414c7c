// A generation's predicates, the most used first. No parameters.
MATCH (p:{{Predicate}})
RETURN p.iri AS iri, p.name AS name, p.role AS role, p.edge_type AS edge_type, p.key AS key, p.datatype AS datatype,
  p.count AS count, p.weight AS weight, p.walked AS walked
ORDER BY count DESC, iri
