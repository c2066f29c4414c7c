// Bloom's phrases find a paper by its name. No parameters.
CREATE INDEX sameas_paper_name IF NOT EXISTS FOR (node:Paper) ON (node.name, node.sameas_id)
