// A profile is known by its generation, source and id. No parameters.
CREATE CONSTRAINT sameas_profile IF NOT EXISTS FOR (node:Profile) REQUIRE node.sameas_id IS UNIQUE
