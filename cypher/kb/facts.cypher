// For each of $nodes, its properties and up to $limit outgoing edges.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node AND e:{{Entity}}
WITH node, e {.*, iri: null, description: null, sameas_above: null, sameas_number: null} AS properties,
  COLLECT { MATCH (e)-[fact:{{Stated}}]->(target) RETURN [type(fact), id(target)] LIMIT $limit } AS edges
RETURN collect([node, properties, edges]) AS entities
