// Delete the SAME_AS edges that were written for the collection $name.
MATCH ()-[edge:SAME_AS {sameas_collection: $name}]->()
DELETE edge
RETURN count(*) AS edges
