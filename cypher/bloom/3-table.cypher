// Links of table $name
// $name is a Table's name.
MATCH path = (:Table {sameas_name: $name})-[:HAS_COLUMN]->()-[:HAS_CELL]->()-[:REFERS_TO]->()
RETURN path LIMIT 500
