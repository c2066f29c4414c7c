// Whether an identity under $prefix has enough profiles for a match to be the only tie between two groups.
RETURN EXISTS { MATCH (identity:Identity) WHERE identity.sameas_id STARTS WITH $prefix AND identity.size >= 4 } AS found
