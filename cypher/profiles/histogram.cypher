// The histogram of the pairs of collection $name, if it still shows $generation. The first release kept none.
MATCH (c:Collection {sameas_id: $name}) WHERE c.generation = $generation
RETURN c.sameas_histogram AS histogram
