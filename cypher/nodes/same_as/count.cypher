// How many SAME_AS edges were written for the collection $name.
MATCH ()-[edge:SAME_AS {sameas_collection: $name}]->()
RETURN count(*) AS edges
