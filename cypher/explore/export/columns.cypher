// The columns of the table $key for $kb, or for any if that is null, with their types and properties.
MATCH (:Table {sameas_id: $key})-[:HAS_COLUMN]->(column) WHERE column.kb = coalesce($kb, column.kb)
RETURN elementId(column) AS node, column.index AS index, column.name AS name,
  [(column)-[link:REFERS_TO]->(type) | link {.score, .method, iri: type.iri, kb: link.sameas_kb}] AS types,
  [(column)<-[relation:RELATES_TO]-() | relation.predicate] AS predicates
ORDER BY column.kb, index
