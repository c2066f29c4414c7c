// An identity is known by its generation and cluster id. No parameters.
CREATE CONSTRAINT sameas_profile_identity IF NOT EXISTS FOR (node:Identity) REQUIRE node.sameas_id IS UNIQUE
