// Delete the nodes with one label whose ids begin with $prefix, and their relationships.
MATCH (node:{{Label}}) WHERE node.sameas_id STARTS WITH $prefix
CALL (node) { DETACH DELETE node } IN TRANSACTIONS OF 2000 ROWS
