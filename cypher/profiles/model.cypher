// The packed model of collection $name, if it still shows $generation.
MATCH (c:Collection {sameas_id: $name}) WHERE c.generation = $generation
RETURN c.sameas_model AS model
