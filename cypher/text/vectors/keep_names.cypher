// Give each of $names, as [node, vector], its vector as the property $key.
UNWIND $names AS row
MATCH (name) WHERE id(name) = row[0] AND name:{{Name}}
CALL db.create.setNodeVectorProperty(name, $key, row[1])
