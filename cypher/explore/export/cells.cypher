// The linked cells of the $column.
MATCH (column)-[:HAS_CELL]->(cell)-[link:REFERS_TO]->(entity) WHERE elementId(column) = $column
RETURN cell.row AS row, cell.text AS text, entity.iri AS iri, link.sameas_kb AS kb, link.score AS score, link.method AS method
ORDER BY row
