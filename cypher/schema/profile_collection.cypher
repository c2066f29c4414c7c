// A collection of profiles is found by its name. No parameters.
CREATE CONSTRAINT sameas_profile_collection IF NOT EXISTS FOR (node:Collection) REQUIRE node.sameas_id IS UNIQUE
