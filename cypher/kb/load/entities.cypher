// Create $entities in $kb, and give their node ids in that order.
UNWIND $entities AS properties
CREATE (e:Entity:{{Entity}} {kb: $kb})
SET e += properties
RETURN collect(id(e)) AS nodes
