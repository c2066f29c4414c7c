// Delete a generation's nodes. No parameters.
MATCH (node:{{Label}})
CALL (node) { DETACH DELETE node } IN TRANSACTIONS OF 20000 ROWS
