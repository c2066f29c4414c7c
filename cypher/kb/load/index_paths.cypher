// On each parent or category, keep its $limit nearest ancestors within three steps, each as its number * 4 + steps.
// Each level is cut to $limit before the next is expanded, so the work for one node is bounded too.
MATCH (e:{{Entity}})
WHERE EXISTS { (e)<-[:{{Up}}]-() } AND EXISTS { (e)-[:{{Up}}]->() }
CALL (e) {
  WITH e, COLLECT { MATCH (e)-[:{{Up}}]->(a) WHERE a <> e WITH DISTINCT a ORDER BY a.iri LIMIT $limit RETURN a } AS first
  WITH e, first, COLLECT {
    UNWIND first AS below MATCH (below)-[:{{Up}}]->(a) WHERE a <> e AND NOT a IN first
    WITH DISTINCT a ORDER BY a.iri LIMIT $limit RETURN a
  } AS second
  WITH e, first, second, COLLECT {
    UNWIND second AS below MATCH (below)-[:{{Up}}]->(a) WHERE a <> e AND NOT a IN first AND NOT a IN second
    WITH DISTINCT a ORDER BY a.iri LIMIT $limit RETURN a
  } AS third
  SET e.sameas_above = ([a IN first | a.sameas_number * 4 + 1] + [a IN second | a.sameas_number * 4 + 2]
    + [a IN third | a.sameas_number * 4 + 3])[..$limit]
} IN TRANSACTIONS OF 5000 ROWS
