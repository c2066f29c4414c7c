// The directed paths of up to three steps between the candidates in each of $passages, as lists of nodes.
// They are searched from both ends: two steps forwards and one backwards, each at most $fan_out ways.
// A hub is not searched backwards, so only paths of one or two steps lead to it.
UNWIND range(0, size($passages) - 1) AS passage
CALL (passage) {
  WITH $passages[passage] AS mentions WHERE size(mentions) > 1
  UNWIND mentions AS candidates
  UNWIND candidates AS candidate
  WITH DISTINCT candidate
  MATCH (e) WHERE id(e) = candidate
  CALL (e) {
    MATCH (e)-[:{{Step}}]->(first)
    WITH e, first LIMIT $fan_out
    UNWIND [[]] + COLLECT { MATCH (first)-[:{{Step}}]->(second) RETURN [id(second)] LIMIT $fan_out } AS rest
    RETURN coalesce(rest[0], id(first)) AS meeting, [id(e), id(first)] + rest AS outward, null AS inward
    UNION ALL
    RETURN id(e) AS meeting, null AS outward, [] AS inward
    UNION ALL
    WITH e, COLLECT { MATCH (e)<-[:{{Step}}]-(last) RETURN id(last) LIMIT $fan_out + 1 } AS before
    WHERE size(before) <= $fan_out
    UNWIND before AS last
    RETURN last AS meeting, null AS outward, [id(e)] AS inward
  }
  WITH meeting, collect(outward) AS outwards, collect(inward) AS inwards
  UNWIND inwards AS inward
  UNWIND outwards AS outward
  WITH outward + inward AS path
  WHERE (inward = [] OR size(outward) = 3) AND none(i IN range(1, size(path) - 1) WHERE path[i] IN path[..i])
  RETURN collect(path) AS paths
}
RETURN passage, paths
