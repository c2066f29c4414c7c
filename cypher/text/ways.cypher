// A shortest way between each two nodes in $ends, to put into words: along the edges' direction if there is one.
UNWIND $ends AS ends
MATCH (a) WHERE id(a) = ends[0]
MATCH (b) WHERE id(b) = ends[1] AND a <> b
OPTIONAL MATCH forwards = shortestPath((a)-[:{{Step}}*..4]->(b))
OPTIONAL MATCH backwards = shortestPath((a)<-[:{{Step}}*..4]-(b))
WITH ends, a, b, CASE WHEN length(backwards) < length(forwards) THEN backwards ELSE coalesce(forwards, backwards) END AS directed
CALL (a, b, directed) {
  WITH directed WHERE directed IS NOT NULL
  RETURN directed AS way
  UNION
  WITH a, b WHERE directed IS NULL
  MATCH way = shortestPath((a)-[:{{Step}}*..3]-(b))
  RETURN way
}
WITH ends, nodes(way) AS stops, relationships(way) AS edges
RETURN ends, [i IN range(0, size(edges) - 1) | [type(edges[i]), startNode(edges[i]) = stops[i], stops[i + 1].name]] AS steps
