// How many undecided pairs under $prefix are in doubt, and the $limit whose answer tells most: its variance times the
// pairs that it would change.
// Of the pairs between two identities only the likeliest is given, and none if a person has kept the two apart.
MATCH (one:Profile)-[edge:SIMILAR_TO]->(other) WHERE one.sameas_id STARTS WITH $prefix
  AND CASE edge.decision WHEN 'same' THEN edge.probability < 0.98 ELSE edge.cfm OR edge.probability > 0.02 END
MATCH (one)-[:BELONGS_TO]->(first), (other)-[:BELONGS_TO]->(second)
WITH one, other, edge, first, second, first = second AS within
WHERE NOT within OR (edge.decision = 'same' AND NOT EXISTS {
  // A match that surer ones make up for changes nothing, whatever the answer.
  MATCH (one)-[a:SIMILAR_TO]-()-[b:SIMILAR_TO]-(other) WHERE a.probability > edge.probability < b.probability
})
WITH edge, within, CASE WHEN first.cluster < second.cluster THEN [first, second] ELSE [second, first] END AS ends
ORDER BY edge.cfm DESC, CASE WHEN within THEN edge.probability ELSE -edge.probability END,
         startNode(edge).sameas_id, endNode(edge).sameas_id
WITH ends, within, sum(edge.probability) AS expected, head(collect(edge)) AS edge WHERE NOT edge.cfm
WITH edge, within, expected, CASE WHEN within THEN ends[0].size - 1 ELSE ends[0].size * ends[1].size END AS at_stake
WITH edge, at_stake, CASE WHEN within THEN edge.probability ELSE expected / at_stake END AS chance
ORDER BY chance * (1 - chance) * at_stake DESC, startNode(edge).sameas_id, endNode(edge).sameas_id
WITH collect(edge) AS edges
RETURN size(edges) AS total, [edge IN edges[..$limit] | [startNode(edge).sameas_id, endNode(edge).sameas_id]] AS pairs
