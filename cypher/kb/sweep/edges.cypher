// Delete the edges that leave a generation's nodes. No parameters.
MATCH (:{{Label}})-[edge]->()
CALL (edge) { DELETE edge } IN TRANSACTIONS OF 20000 ROWS
