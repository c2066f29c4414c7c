// ABACO's degree centrality. Each of $passages lists, for each mention, its candidates as [node, how likely].
// From each, go up to its parents and categories (at most $fan_out) and on in the path index; or forwards along other
// edges, $forwards steps deep, and one step backwards (each at most $direct_fan_out ways). Paths are where these meet.
// A path's strength is 1 / (length + categories), times how likely its other end is, times a discount that falls to 0
// as the edges into its largest hub near $world. Of all paths to another mention only the strongest counts, which
// for a category path is that over the lowest common ancestor.
// Gives [mention, node, the sum, the $shown strongest as [strength, other end, meeting]].
UNWIND range(0, size($passages) - 1) AS passage
CALL (passage) {
  WITH $passages[passage] AS mentions
  UNWIND range(0, size(mentions) - 1) AS mention
  UNWIND mentions[mention] AS candidate
  MATCH (e) WHERE id(e) = candidate[0]
  // A way is [meeting, kind, steps, hub]. The kinds are 0 for the candidate itself, 1 up, 2 forwards and 3 backwards.
  CALL (e) {
    RETURN [id(e), 0, 0, 0] AS way
    UNION ALL
    MATCH (e)-[:{{Up}}]->(via)
    WITH via LIMIT $fan_out
    WITH via, COUNT { (via)<-[:{{Up}}]-() } AS hub
    UNWIND [via.sameas_number * 4] + coalesce(via.sameas_above, []) AS reached
    WITH reached / 4 AS number, min([reached % 4 + 1, hub]) AS shortest
    MATCH (above:{{Entity}} {sameas_number: number})
    RETURN [id(above), 1] + shortest AS way
    UNION ALL
    MATCH (e)-[:{{Across}}]->(first)
    WITH first LIMIT $direct_fan_out
    UNWIND [[id(first), 2, 1, 0]] + CASE WHEN $forwards < 2 THEN [] ELSE COLLECT {
      MATCH (first)-[:{{Step}}]->(second) RETURN [id(second), 2, 2, 0] LIMIT $direct_fan_out
    } END AS way
    RETURN DISTINCT way
    UNION ALL
    WITH COLLECT { MATCH (e)<-[:{{Across}}]-(last) RETURN [id(last), 3, 1, 0] LIMIT $direct_fan_out + 1 } AS before
    WHERE size(before) <= $direct_fan_out
    UNWIND before AS way
    RETURN way
  }
  WITH way[0] AS node, min(mention) AS first, max(mention) AS last,
    collect([mention, way[1], way[2], candidate[1], candidate[0], way[3]]) AS arrivals
  WHERE first <> last
  MATCH (meeting) WHERE id(meeting) = node
  WITH node, arrivals, COUNT { (meeting)<--() } - COUNT { (meeting)<-[:NAMES|NEAR|REFERS_TO]-() } AS edges
  // Only each mention's likeliest arrival of a kind can be the other end of a strongest path.
  WITH node, edges, arrivals, COLLECT {
    UNWIND arrivals AS arrival
    WITH arrival[..3] AS how, max(arrival) AS likeliest
    RETURN likeliest
  } AS ends
  UNWIND arrivals AS own
  UNWIND ends AS other
  WITH * WHERE own[0] <> other[0] AND own[1] * 4 + other[1] IN [1, 4, 5, 2, 8, 11, 14]
    AND none(rival IN $passages[passage][own[0]] WHERE rival[0] = other[4])
  WITH own, other, node, own[2] + other[2] AS length,
    reduce(most = edges, hub IN [own[5], other[5]] | CASE WHEN hub > most THEN hub ELSE most END) AS hub
  WITH own[0] AS mention, own[4] AS candidate, other[0] AS to, max([
    other[3] * (1 - log(CASE WHEN hub < $world THEN hub ELSE $world END) / log($world))
      / CASE WHEN own[1] < 2 AND other[1] < 2 THEN 2 * length - 1 ELSE length END,
    other[4], node
  ]) AS path
  ORDER BY path DESC
  WITH mention, candidate, sum(path[0]) AS degree, collect(path)[..$shown] AS paths
  RETURN collect([mention, candidate, round(degree, 6), paths]) AS found
}
RETURN collect([passage, found]) AS passages
