// Record that $changed profiles of collection $name were written or deleted, that it has gained $profiles profiles
// and $identities identities, and that it has these $columns and $settings.
MATCH (c:Collection {sameas_id: $name})
SET c.profiles = c.profiles + $profiles, c.identities = c.identities + $identities, c.sameas_columns = $columns,
    c.sameas_settings = $settings, c.sameas_changed = coalesce(c.sameas_changed, 0) + $changed
