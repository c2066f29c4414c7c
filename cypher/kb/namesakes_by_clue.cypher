// For each [key, nodes, values, among] in $searches, the entities of that name that lead to one of the nodes, within
// two steps up, or have one of the values. A value is in lower case. That takes a pass over the name's entities, unless
// `among` lists the only ones that can fit, or there are no values and fewer entities lie below the nodes.
UNWIND $searches AS search
MATCH (name:{{Name}} {key: search[0]})
WITH search, name, COUNT { (name)-[:NAMES]->() } AS namesakes,
  COLLECT { UNWIND search[1] AS node MATCH (t) WHERE id(t) = node RETURN t } AS targets
WITH search, name, targets, CASE
  WHEN search[3] IS NOT NULL OR search[2] <> [] THEN false
  WHEN reduce(edges = 0, t IN targets | edges + COUNT { (t)<-[:{{Stated}}]-() }) > namesakes THEN false
  ELSE COUNT { UNWIND targets AS t MATCH (t)<-[:{{Parent}}]-()<-[:{{Parent}}]-() RETURN 1 AS one LIMIT $most_below } < $most_below
END AS downwards
CALL (search, name, targets, downwards) {
  WITH * WHERE downwards
  UNWIND targets AS t
  CALL (t) {
    MATCH (t)<-[:{{Stated}}]-(e) RETURN e
    UNION ALL
    MATCH (t)<-[:{{Parent}}]-()<-[:{{Parent}}]-(e) RETURN e
  }
  MATCH (e)<-[named:NAMES]-(own) WHERE id(own) + 0 = id(name)
  RETURN named, e
  UNION ALL
  UNWIND search[3] AS node
  MATCH (e) WHERE id(e) = node
  MATCH (e)<-[named:NAMES]-(own) WHERE id(own) + 0 = id(name)
  RETURN named, e
  UNION ALL
  WITH * WHERE NOT downwards AND search[3] IS NULL
  MATCH (name)-[named:NAMES]->(e)
  RETURN named, e
}
WITH search, named, e,
  COLLECT { MATCH (e)-[:{{Stated}}]->(t) WHERE id(t) IN search[1] RETURN id(t) } +
  COLLECT { MATCH (e)-[:{{Parent}}]->()-[:{{Parent}}]->(t) WHERE id(t) IN search[1] RETURN id(t) } +
  COLLECT {
    UNWIND CASE search[2] WHEN [] THEN [] ELSE $keys END AS key UNWIND e[key] AS value
    WITH toLower(toString(value)) AS text WHERE text IN search[2] RETURN text
  } AS clues
WHERE clues <> []
RETURN search[0] AS key,
  collect(DISTINCT [clues, [id(e), e.iri, e.name, e.description, e.popularity, e.kind], named.text, named.kind]) AS namesakes
