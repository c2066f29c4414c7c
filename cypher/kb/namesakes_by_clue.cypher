// For each [key, nodes, values] in $searches, the entities of that name that lead to one of the nodes, within two
// steps up, or have one of the values. A value is in lower case. One pass over each name's entities.
UNWIND $searches AS search
MATCH (:{{Name}} {key: search[0]})-[named:NAMES]->(e)
WITH search, named, e,
  COLLECT { MATCH (e)-[:{{Stated}}]->(t) WHERE id(t) IN search[1] RETURN id(t) } +
  COLLECT { MATCH (e)-[:{{Parent}}]->()-[:{{Parent}}]->(t) WHERE id(t) IN search[1] RETURN id(t) } +
  COLLECT {
    UNWIND $keys AS key UNWIND e[key] AS value
    WITH toLower(toString(value)) AS text WHERE text IN search[2] RETURN text
  } AS clues
WHERE clues <> []
RETURN search[0] AS key,
  collect([clues, [id(e), e.iri, e.name, e.description, e.popularity, e.kind], named.text, named.kind]) AS namesakes
