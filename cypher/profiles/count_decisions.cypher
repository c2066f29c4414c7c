// For each of the collections $names that has any, how many pairs have a decision that holds.
UNWIND $names AS name
MATCH (d:PairDecision {sameas_collection: name}) WHERE d.sameas_traces IS NULL
RETURN name, count(DISTINCT [d.left, d.right]) AS pairs
