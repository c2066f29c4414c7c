// The stand-in for an entity that has left its knowledge base is found by that and its IRI. No parameters.
CREATE CONSTRAINT sameas_missing_entity IF NOT EXISTS FOR (missing:MissingEntity) REQUIRE missing.sameas_id IS UNIQUE
