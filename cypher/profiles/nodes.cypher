// Each of the $refs under $prefix, with its profile's node.
UNWIND $refs AS ref
MATCH (profile:Profile {sameas_id: $prefix + ref})
RETURN collect([ref, id(profile)]) AS nodes
