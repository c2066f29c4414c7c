// The $limit undecided pairs under $prefix whose answer tells most: the least sure, and those that move most profiles.
// Of the pairs between two identities only the likeliest is given, and none if a person has kept the two apart.
MATCH (one:Profile)-[edge:SIMILAR_TO]->(other) WHERE one.sameas_id STARTS WITH $prefix
  AND (edge.cfm OR edge.decision = 'proposed' OR 0.02 < edge.probability < 0.98)
MATCH (one)-[:BELONGS_TO]->(first), (other)-[:BELONGS_TO]->(second)
WITH one, other, edge, first, second, first = second AS within
WHERE NOT within OR (edge.decision = 'same' AND NOT edge.cfm AND NOT EXISTS {
  // A match that surer ones make up for changes nothing, whatever the answer.
  MATCH (one)-[a:SIMILAR_TO]-()-[b:SIMILAR_TO]-(other) WHERE a.probability > edge.probability < b.probability
})
WITH edge, within, CASE WHEN first.cluster < second.cluster THEN [first, second] ELSE [second, first] END AS ends
ORDER BY edge.cfm DESC, CASE WHEN within THEN edge.probability ELSE -edge.probability END, startNode(edge).sameas_id,
         endNode(edge).sameas_id
WITH ends, within, head(collect(edge)) AS edge WHERE NOT edge.cfm
WITH edge, CASE WHEN within THEN ends[0].size - 1 ELSE ends[0].size * ends[1].size END AS at_stake,
     // A likely match that was held back to keep two clusters apart is as doubtful as a pair can be.
     CASE WHEN NOT within AND edge.decision = 'different' AND edge.probability > 0.5 THEN 0.5 ELSE edge.probability END AS p
RETURN startNode(edge).sameas_id AS left, endNode(edge).sameas_id AS right
ORDER BY p * (1 - p) * sqrt(at_stake) DESC, left, right
LIMIT $limit
