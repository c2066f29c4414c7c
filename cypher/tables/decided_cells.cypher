// The cells of the table $key that people have decided for $kb, each as its row, its column, an IRI and a name.
MATCH (:Table {sameas_id: $key})-[:HAS_COLUMN]->(column {kb: $kb})-[:HAS_CELL]->(cell {confirmed: true})
OPTIONAL MATCH (cell)-[:REFERS_TO]->(entity)
RETURN collect([cell.row, column.index, entity.iri, entity.name]) AS cells
