// People's splits of the papers with these $ids, in the order in which they were made.
UNWIND $ids AS id
MATCH (:Paper {sameas_id: id})-[:HAS_SPLIT]->(split)
RETURN id, split.marks AS marks, split.made_by AS made_by, split.made_at AS made_at
ORDER BY split.position
