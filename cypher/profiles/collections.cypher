// The collection $name, or all of them if that is null, without their models.
MATCH (c:Collection) WHERE c.sameas_id IS NOT NULL AND c.generation IS NOT NULL AND ($name IS NULL OR c.sameas_id = $name)
RETURN c.name AS name, c.generation AS generation, c.sameas_settings AS settings, c.sameas_columns AS columns,
       c.profiles AS profiles, c.identities AS identities, c.sameas_fitted_on AS fitted_on,
       coalesce(c.sameas_changed, 0) AS changed
ORDER BY name
