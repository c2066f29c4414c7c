// Concepts of different papers meet at one node for each normalised name.
CREATE CONSTRAINT sameas_paper_term IF NOT EXISTS FOR (node:Term) REQUIRE node.sameas_id IS UNIQUE
