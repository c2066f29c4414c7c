// The identities under $prefix that have several profiles: how many, and $limit of them after $offset.
// The largest come first, or with $doubtful the least sure.
RETURN COUNT {
  MATCH (identity:Identity) WHERE identity.sameas_id STARTS WITH $prefix AND identity.size > 1
} AS total, COLLECT {
  MATCH (identity:Identity) WHERE identity.sameas_id STARTS WITH $prefix AND identity.size > 1
  WITH identity, CASE WHEN $doubtful THEN coalesce(identity.confidence, 1) ELSE -identity.size END AS rank
  ORDER BY rank, identity.sameas_id SKIP $offset LIMIT $limit
  RETURN identity {.cluster, .name, .size, .confidence}
} AS clusters
