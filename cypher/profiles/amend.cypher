// Record that collection $name has gained $profiles profiles and $identities identities, and has these $columns.
MATCH (c:Collection {sameas_id: $name})
SET c.profiles = c.profiles + $profiles, c.identities = c.identities + $identities, c.sameas_columns = $columns
