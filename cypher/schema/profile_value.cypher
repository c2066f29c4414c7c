// Profiles of one generation share the node of a value. No parameters.
CREATE CONSTRAINT sameas_profile_value IF NOT EXISTS FOR (node:Value) REQUIRE node.sameas_id IS UNIQUE
