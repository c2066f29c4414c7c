// The decisions in collection $name, oldest first.
MATCH (d:PairDecision {sameas_collection: $name})
RETURN d.number AS number, d.left AS left, d.right AS right, d.same AS same, d.by AS by, toString(d.at) AS at
ORDER BY number
