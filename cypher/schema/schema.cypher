// There is one node that holds the schema version. No parameters.
CREATE CONSTRAINT sameas_schema IF NOT EXISTS FOR (schema:SameasSchema) REQUIRE schema.sameas_id IS UNIQUE
