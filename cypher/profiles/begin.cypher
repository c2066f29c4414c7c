// Note that $generation of collection $name is being written, so that it is swept if the writer dies.
MERGE (c:Collection {sameas_id: $name})
SET c.name = $name, c.sameas_unswept = coalesce(c.sameas_unswept, []) + $generation
