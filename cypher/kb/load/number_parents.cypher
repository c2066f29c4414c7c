// Give each parent or category a number, by which the path index names it: a node's own id would not outlive a copy
// of the graph. They are odd, so that a query can tell them from twice the id of an entity that has none.
MATCH (e:{{Entity}}) WHERE EXISTS { (e)<-[:{{Up}}]-() }
WITH collect(e) AS parents
UNWIND range(0, size(parents) - 1) AS i
WITH parents[i] AS e, 2 * i + 1 AS number
CALL (e, number) { SET e.sameas_number = number REMOVE e.sameas_ancestors } IN TRANSACTIONS OF 20000 ROWS
