// A row if this graph bears $mark.
MATCH (schema:SameasSchema {sameas_id: 'schema'})
WHERE $mark IN schema.marks
RETURN true AS marked
