// For each [key, Lucene query] in $searches, the best $names names in $index, each with its $limit most popular entities.
UNWIND $searches AS search
CALL (search) {
  CALL db.index.fulltext.queryNodes($index, search[1], {limit: $names}) YIELD node AS name, score
  CALL (name) {
    MATCH (name)-[named:NAMES]->(e)
    RETURN named, e ORDER BY e.popularity DESC, e.iri LIMIT $limit
  }
  RETURN collect([[id(e), e.iri, e.name, e.description, e.popularity, e.kind], name.key, named.text, named.kind, score]) AS hits
}
RETURN collect([search[0], hits]) AS found
