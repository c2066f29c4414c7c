// Mark this graph with $mark, by which a run's workers know it. Marks that killed runs left fall off the end.
MATCH (schema:SameasSchema {sameas_id: 'schema'})
SET schema.marks = [$mark] + coalesce(schema.marks, [])[..999]
