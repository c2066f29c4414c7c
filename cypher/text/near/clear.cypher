// Delete a generation's NEAR edges, which an interrupted run may have left. No parameters.
MATCH (:{{Entity}})-[near:NEAR]->()
CALL (near) { DELETE near } IN TRANSACTIONS OF 20000 ROWS
