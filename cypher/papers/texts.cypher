// The texts of the papers with these $ids.
UNWIND $ids AS id
MATCH (paper:Paper {sameas_id: id})
RETURN id, paper.text AS text
