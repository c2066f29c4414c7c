// Delete the decisions of collection $name that have these $numbers.
MATCH (d:PairDecision {sameas_collection: $name}) WHERE d.number IN $numbers
DETACH DELETE d
