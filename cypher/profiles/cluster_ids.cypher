// The ids of all clusters under $prefix.
MATCH (identity:Identity) WHERE identity.sameas_id STARTS WITH $prefix
RETURN collect(identity.cluster) AS clusters
