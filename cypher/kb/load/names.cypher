// Create a name for each of $keys, with its $grams. The i-th edge leads from the name at $names[i] to the node
// $nodes[i], with $texts[i] and $kinds[i]. Flat lists cross the wire several times faster than nested ones.
UNWIND range(0, size($keys) - 1) AS i
CREATE (name:Name:{{Name}} {key: $keys[i], grams: $grams[i]})
WITH collect(name) AS created
UNWIND range(0, size($nodes) - 1) AS i
WITH i, created[$names[i]] AS name
MATCH (e) WHERE id(e) = $nodes[i]
CREATE (name)-[:NAMES {text: $texts[i], kind: $kinds[i]}]->(e)
