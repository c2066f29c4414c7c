// A paper's concept is known by its IRI.
CREATE CONSTRAINT sameas_paper_concept IF NOT EXISTS FOR (node:Concept) REQUIRE node.sameas_id IS UNIQUE
