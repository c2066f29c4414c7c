// Take $mark off this graph.
MATCH (schema:SameasSchema {sameas_id: 'schema'})
SET schema.marks = CASE WHEN schema.marks = [$mark] THEN null ELSE [mark IN schema.marks WHERE mark <> $mark] END
