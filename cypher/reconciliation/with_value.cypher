// For each of $values, the $limit most popular entities whose property $key has it. One pass over the generation.
MATCH (e:{{Entity}}) WHERE e[$key] IS NOT NULL
UNWIND e[$key] AS value
WITH e, value WHERE value IN $values
WITH e, value ORDER BY e.popularity DESC, e.iri
RETURN value, collect([id(e), e.iri, e.name, e.description, e.popularity, e.kind])[..$limit] AS entities
