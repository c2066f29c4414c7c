// Record the schema's $version and $digest.
MERGE (schema:SameasSchema {sameas_id: 'schema'})
ON CREATE SET schema.generation = 0
SET schema.version = $version, schema.digest = $digest
