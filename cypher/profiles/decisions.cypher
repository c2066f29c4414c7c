// The decisions in collection $name, oldest first. Those that are set aside have the traces of their records.
MATCH (d:PairDecision {sameas_collection: $name})
RETURN d.number AS number, d.left AS left, d.right AS right, d.same AS same, d.by AS by, toString(d.at) AS at,
  d.sameas_traces AS traces
ORDER BY number
