// What does each column of this table hold, and how does it relate to the subject?
MATCH (:Table {sameas_name: 'demo/depots'})-[:HAS_COLUMN]->(column)
RETURN column.name AS header, coalesce([(column)-[:REFERS_TO]->(type) | type.name][0], column.kind) AS holds,
  [(subject)-[relation:RELATES_TO]->(column) | relation.name + ' of ' + subject.name][0] AS role
ORDER BY column.index
