// For each hundredth of probability, how many undecided pairs under $prefix are matches, and how many are not.
MATCH (one:Profile)-[edge:SIMILAR_TO]->() WHERE one.sameas_id STARTS WITH $prefix AND NOT edge.cfm
RETURN toInteger(ceil(edge.probability * 100)) AS step, edge.decision = 'same' AS same, count(*) AS pairs
