// A page is never an answer: take its names from it, and delete those that name nothing else. No parameters.
MATCH (page:{{Entity}} {kind: 'page'})
CALL (page) {
  MATCH (name)-[named:NAMES]->(page)
  DELETE named
  WITH name WHERE NOT EXISTS { (name)-[:NAMES]->() }
  DELETE name
} IN TRANSACTIONS OF 5000 ROWS
