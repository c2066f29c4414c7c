// Keep the $histogram of the pairs of collection $name.
MATCH (c:Collection {sameas_id: $name})
SET c.sameas_histogram = $histogram
