// How many pairs of $generation are in doubt, and the $limit whose answer tells most.
MATCH (one)-[edge:SIMILAR_TO {sameas_queue: $generation}]->(other) WHERE edge.sameas_doubt IS NOT NULL
WITH edge.sameas_doubt AS worth, [one.sameas_id, other.sameas_id] AS pair ORDER BY worth DESC, pair
RETURN count(*) AS total, collect(pair)[..$limit] AS pairs
