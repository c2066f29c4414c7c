// Give each of $entities, as [node, bytes], the vector of its description.
UNWIND $entities AS row
MATCH (e) WHERE id(e) = row[0] AND e:{{Entity}}
SET e.{{vector}} = row[1]
