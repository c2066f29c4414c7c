// For each of $nodes, its own types and all the classes above it, as node ids.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node
RETURN node,
  COLLECT { MATCH (e)-[:{{Type}}]->(type) RETURN DISTINCT id(type) } AS own,
  COLLECT { MATCH (e)-[:{{Upward}}*1..8]->(class) RETURN DISTINCT id(class) } AS all
