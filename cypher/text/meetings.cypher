// Where the paths from candidates of different mentions meet. Each of $passages lists, for each mention, its
// candidates' nodes. From each, go one step outward (at most $fan_out ways), and after an $upward step on to the
// ancestors in the path index. Edges are never followed backwards, so a hub costs no more than any other node.
// A meeting is [node, edges that lead to it, [candidate * 8 + steps, ...]]. A continent has few edges, but is no
// rarer than its countries, so it counts as having at least as many as those by which it was reached.
UNWIND range(0, size($passages) - 1) AS passage
CALL (passage) {
  WITH $passages[passage] AS mentions
  UNWIND range(0, size(mentions) - 1) AS mention
  UNWIND mentions[mention] AS candidate
  MATCH (e) WHERE id(e) = candidate
  WITH mention, candidate, e, coalesce(e.sameas_number, 2 * candidate) AS own
  UNWIND [[0, own * 4]] + COLLECT {
    MATCH (e)-[step:{{Step}}]->(next)
    WITH next, CASE WHEN type(step) IN $upward THEN coalesce(next.sameas_above, []) ELSE [] END AS above LIMIT $fan_out
    RETURN [CASE above WHEN [] THEN 0 ELSE COUNT { (next)<-[:{{Up}}]-() } END,
      coalesce(next.sameas_number, 2 * id(next)) * 4] + above
  } AS way
  UNWIND way[1..] AS reached
  WITH reached / 4 AS number, min(mention) AS first, max(mention) AS last, max(way[0]) AS below,
    collect(DISTINCT candidate * 8 + CASE reached / 4 WHEN own THEN 0 ELSE reached % 4 + 1 END) AS arrivals
  WHERE first <> last AND size(arrivals) > 1
  CALL (number) {
    WITH * WHERE number % 2 = 1 MATCH (meeting:{{Entity}} {sameas_number: number}) RETURN meeting
    UNION ALL
    WITH * WHERE number % 2 = 0 MATCH (meeting) WHERE id(meeting) = number / 2 RETURN meeting
  }
  WITH id(meeting) AS node, arrivals, below, COUNT { (meeting)<--() } - COUNT { (meeting)<-[:NAMES|NEAR|REFERS_TO]-() } AS edges
  RETURN collect([node, CASE WHEN below > edges THEN below ELSE edges END, arrivals]) AS found
}
RETURN collect([passage, found]) AS passages
