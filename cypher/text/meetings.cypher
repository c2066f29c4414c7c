// Where the paths from candidates of different mentions meet. Each of $passages lists, for each mention, its
// candidates' nodes. From each, go one step outward (at most $fan_out ways), and after an $upward step on to the
// ancestors in the path index. Edges are never followed backwards, so a hub costs no more than any other node.
// A meeting is [node, edges that lead to it, [candidate * 8 + steps, ...]].
UNWIND range(0, size($passages) - 1) AS passage
CALL (passage) {
  WITH $passages[passage] AS mentions
  UNWIND range(0, size(mentions) - 1) AS mention
  UNWIND mentions[mention] AS candidate
  MATCH (e) WHERE id(e) = candidate
  UNWIND [[candidate * 4]] + COLLECT {
    MATCH (e)-[step:{{Step}}]->(next)
    RETURN [id(next) * 4] + CASE WHEN type(step) IN $upward THEN coalesce(next.sameas_ancestors, []) ELSE [] END
    LIMIT $fan_out
  } AS way
  UNWIND way AS reached
  WITH reached / 4 AS node, min(mention) AS first, max(mention) AS last,
    collect(DISTINCT candidate * 8 + CASE reached / 4 WHEN candidate THEN 0 ELSE reached % 4 + 1 END) AS arrivals
  WHERE first <> last AND size(arrivals) > 1
  MATCH (meeting) WHERE id(meeting) = node
  RETURN collect([node, COUNT { (meeting)<--() } - COUNT { (meeting)<-[:NAMES]-() } - COUNT { (meeting)<-[:NEAR]-() }
    - COUNT { (meeting)<-[:REFERS_TO]-() }, arrivals]) AS found
}
RETURN passage, found
