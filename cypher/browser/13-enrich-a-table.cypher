// A table's rows with facts from the knowledge base beside them.
MATCH (:Table {sameas_name: 'demo/depots'})-[:HAS_COLUMN]->({subject: true})-[:HAS_CELL]->(cell)-[:REFERS_TO]->(entity)
RETURN cell.row AS row, cell.text AS text, entity.description AS description, entity.lat AS latitude, entity.long AS longitude
ORDER BY row
