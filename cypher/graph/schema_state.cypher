// The stored schema version, and a digest of the constraints and indexes applied. No parameters.
MATCH (schema:SameasSchema {sameas_id: 'schema'})
RETURN schema.version AS version, schema.digest AS digest
