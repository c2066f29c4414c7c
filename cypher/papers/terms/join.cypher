// Join these $pairs of terms, by their keys.
UNWIND $pairs AS pair
MATCH (first:Term {sameas_id: pair[0]})
MATCH (second:Term {sameas_id: pair[1]})
CREATE (first)-[:JOINED_TO]->(second)
