// The properties of a generation's entities, names and predicates and their types, from 500 of each. No parameters.
CALL () {
  MATCH (node:{{Entity}}) RETURN node, 'Entity' AS label LIMIT 500
  UNION ALL
  MATCH (node:{{Name}}) RETURN node, 'Name' AS label LIMIT 500
  UNION ALL
  MATCH (node:{{Predicate}}) RETURN node, 'Predicate' AS label LIMIT 500
}
UNWIND keys(node) AS key
RETURN label, key, min(valueType(node[key])) AS type
