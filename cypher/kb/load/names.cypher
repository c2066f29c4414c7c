// Create $names, each [key, trigrams, [[node, text, kind], ...]].
UNWIND $names AS row
CREATE (name:Name:{{Name}} {key: row[0], grams: row[1]})
WITH name, row
UNWIND row[2] AS named
MATCH (e) WHERE id(e) = named[0]
CREATE (name)-[:NAMES {text: named[1], kind: named[2]}]->(e)
