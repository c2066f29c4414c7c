// The generations of collection $name that no reader can see any more.
MATCH (c:Collection {sameas_id: $name})
RETURN c.sameas_unswept AS generations
