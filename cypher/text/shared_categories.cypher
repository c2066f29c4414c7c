// For each of $passages, the categories and parents that candidates of different mentions reach within four steps:
// one along an edge (at most $fan_out ways) and three in the path index.
// Each is [node, [[candidate, its first step, steps], ...]].
UNWIND range(0, size($passages) - 1) AS passage
CALL (passage) {
  WITH $passages[passage] AS mentions WHERE size(mentions) > 1
  UNWIND range(0, size(mentions) - 1) AS mention
  UNWIND mentions[mention] AS candidate
  MATCH (e) WHERE id(e) = candidate
  UNWIND COLLECT { MATCH (e)-[:{{Up}}]->(next) RETURN next LIMIT $fan_out } AS via
  UNWIND [id(via) * 4] + coalesce(via.sameas_ancestors, []) AS reached
  WITH reached / 4 AS node, min(mention) AS first, max(mention) AS last,
    collect(DISTINCT [candidate, id(via), reached % 4 + 1]) AS arrivals
  WHERE first <> last
  RETURN collect([node, arrivals]) AS categories
}
RETURN passage, categories
