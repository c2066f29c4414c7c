// A paper is known by its id.
CREATE CONSTRAINT sameas_paper IF NOT EXISTS FOR (node:Paper) REQUIRE node.sameas_id IS UNIQUE
