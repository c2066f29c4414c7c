// Terms whose words have the same stems are judged against each other.
CREATE INDEX sameas_paper_term_block IF NOT EXISTS FOR (node:Term) ON (node.sameas_block)
