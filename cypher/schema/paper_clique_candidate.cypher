// The nodes that are staged while cliques are sought have numbers.
CREATE CONSTRAINT sameas_paper_clique_candidate IF NOT EXISTS FOR (node:CliqueCandidate) REQUIRE node.sameas_id IS UNIQUE
