// Count up and give the next generation number. No parameters.
MATCH (schema:SameasSchema {sameas_id: 'schema'})
SET schema.generation = schema.generation + 1
RETURN schema.generation AS generation
