// Records of $name
// $name is an Identity's name.
MATCH path = (identity:Identity {name: $name})<-[:BELONGS_TO]-()-[:HAS_VALUE]->()
WHERE identity.sameas_id IS NOT NULL
RETURN path LIMIT 300
