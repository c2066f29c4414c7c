// An acronym that one paper uses is found among those that others spell out.
CREATE INDEX sameas_paper_term_acronym IF NOT EXISTS FOR (node:Term) ON (node.sameas_acronym)
