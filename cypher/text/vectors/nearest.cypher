// For each [key, vector, nodes] in $searches, the nearest $names of the $sought names that $index gives, each with its
// $limit most popular entities; and for each of the nodes, the cosine of its nearest name. That is computed only for
// those of which the index gave none, since it costs more than the search. Neo4j scales cosines to 0..1.
UNWIND $searches AS search
WITH search[0] AS key, toFloatList(search[1]) AS vector, search[2] AS nodes
CALL (vector) {
  CALL db.index.vector.queryNodes($index, $sought, vector) YIELD node AS name, score
  WITH name, round(2 * score - 1, 3) AS cosine ORDER BY cosine DESC, name.key
  RETURN collect({name: name, cosine: cosine}) AS sought
}
CALL (sought) {
  UNWIND sought[..$names] AS near
  WITH near.name AS name, near.cosine AS cosine
  CALL (name) {
    MATCH (name)-[named:NAMES]->(e)
    RETURN named, e ORDER BY e.popularity DESC, e.iri LIMIT $limit
  }
  RETURN collect([id(e), e.iri, e.name, e.description, e.popularity, e.kind, name.key, named.text, named.kind, cosine]) AS hits
}
CALL (sought, nodes) {
  UNWIND sought AS near
  WITH near.name AS name, near.cosine AS cosine
  MATCH (name)-[:NAMES]->(e) WHERE id(e) + 0 IN nodes
  WITH id(e) AS node, max(cosine) AS cosine
  RETURN collect(node) AS known, collect([node, cosine]) AS cosines
}
CALL (vector, nodes, known) {
  UNWIND [node IN nodes WHERE NOT node IN known] AS node
  MATCH (e)<-[:NAMES]-(name) WHERE id(e) = node
  WITH node, max(vector.similarity.cosine(name.{{vector}}, vector)) AS score WHERE score IS NOT NULL
  RETURN collect([node, round(2 * score - 1, 3)]) AS computed
}
RETURN key, hits, cosines + computed AS cosines
