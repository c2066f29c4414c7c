// Make $generation the one that collection $name shows, with $properties. With null, hide the collection.
MATCH (c:Collection {sameas_id: $name})
SET c.sameas_unswept = [old IN c.sameas_unswept + coalesce(c.generation, []) WHERE $generation IS NULL OR old <> $generation]
SET c += $properties, c.generation = $generation
