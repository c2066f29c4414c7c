// The neighbourhood method's coherence at a depth of one edge, weighed on the spot. $passages is as for centrality.
// An edge is as long as its predicate's entry in $weights, times the neighbour's links ^ $link_exponent. A candidate has
// at most $fan_out neighbours forwards, and none backwards if there are more. It is also its own, at no distance.
// Gives [mention, node, the sum over the other mentions of their best 1 / (1 + both distances), times how likely].
UNWIND range(0, size($passages) - 1) AS passage
CALL (passage) {
  WITH $passages[passage] AS mentions
  UNWIND range(0, size(mentions) - 1) AS mention
  UNWIND mentions[mention] AS candidate
  MATCH (e) WHERE id(e) = candidate[0]
  WITH mention, candidate, e, COLLECT {
    MATCH (e)<-[edge:{{Step}}]-(last) RETURN [last, $weights[type(edge)]] LIMIT $fan_out + 1
  } AS backwards
  UNWIND [[e, 0.0]] + COLLECT { MATCH (e)-[edge:{{Step}}]->(next) RETURN [next, $weights[type(edge)]] LIMIT $fan_out }
    + CASE WHEN size(backwards) > $fan_out THEN [] ELSE backwards END AS way
  WITH way[0] AS neighbour, min(mention) AS first, max(mention) AS last,
    collect(DISTINCT [mention, way[1], candidate[1], candidate[0]]) AS arrivals
  WHERE first <> last
  WITH arrivals,
    (COUNT { (neighbour)--() } - COUNT { (neighbour)-[:NAMES|NEAR|REFERS_TO]-() }) ^ $link_exponent AS links
  UNWIND arrivals AS own
  UNWIND arrivals AS other
  WITH * WHERE own[0] <> other[0] AND none(rival IN $passages[passage][own[0]] WHERE rival[0] = other[3])
  WITH own[0] AS mention, own[3] AS candidate, other[0] AS to, max(other[2] / (1 + links * (own[1] + other[1]))) AS best
  WITH mention, candidate, sum(best) AS boost
  RETURN collect([mention, candidate, round(boost, 6)]) AS found
}
RETURN collect([passage, found]) AS passages
