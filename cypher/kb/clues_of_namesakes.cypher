// For each name in $names with at most $most entities, these entities with all that namesakes_by_clue finds them by.
UNWIND $names AS wanted
MATCH (name:{{Name}} {key: wanted}) WHERE COUNT { (name)-[:NAMES]->() } <= $most
MATCH (name)-[:NAMES]->(e)
RETURN wanted AS key, collect([id(e),
  COLLECT { MATCH (e)-[:{{Stated}}]->(t) RETURN id(t) } +
  COLLECT { MATCH (e)-[:{{Parent}}]->()-[:{{Parent}}]->(t) RETURN id(t) } +
  COLLECT { UNWIND $keys AS key UNWIND e[key] AS value RETURN toLower(toString(value)) }
]) AS namesakes
