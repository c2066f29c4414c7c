// For each of $codes, up to two entities whose property $key has it, but for case, $separators and leading zeros.
// One pass over the generation.
MATCH (e:{{Entity}}) WHERE e[$key] IS NOT NULL
UNWIND e[$key] AS value
WITH DISTINCT e, ltrim(reduce(text = toLower(toString(value)), mark IN $separators | replace(text, mark, '')), '0') AS code
WHERE code IN $codes
RETURN code, collect([id(e), e.iri, e.name, e.description, e.popularity, e.kind])[..2] AS entities
