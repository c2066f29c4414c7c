// Algorithm 1, lines 1 to 6: give each entity its number of links, in and out. No parameters.
MATCH (e:{{Entity}})
CALL (e) { SET e.sameas_links = COUNT { (e)-[:{{Stated}}]-() } } IN TRANSACTIONS OF 20000 ROWS
