// Delete the similarity edges of $pairs of profile ids.
UNWIND $pairs AS pair
MATCH (:Profile {sameas_id: pair[0]})-[edge:SIMILAR_TO]-(:Profile {sameas_id: pair[1]})
DELETE edge
