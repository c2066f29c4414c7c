// About $size names, evenly spread over the first $among in the order of their keys, and how many those are.
// Each is [key, text, its entity's node, that entity's name, the names of its types].
MATCH (name:{{Name}}) WHERE name.key IS NOT NULL
WITH name ORDER BY name.key LIMIT $among
WITH collect(name) AS names
RETURN size(names) AS names, COLLECT {
  UNWIND range(0, size(names) - 1, 1 + size(names) / $size) AS place
  WITH names[place] AS name
  CALL (name) { MATCH (name)-[named:NAMES]->(e) RETURN named, e ORDER BY e.iri LIMIT 1 }
  RETURN [name.key, named.text, id(e), e.name, [(e)-[:{{Type}}]->(type) | type.name]]
} AS sample
