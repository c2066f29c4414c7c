// The $nodes as [node, its parents], grouped by the names of their types, which are few.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node
WITH [(e)-[:{{Type}}]->(type) | type.name] AS types,
  collect([node, [(e)-[:{{Parent}}]->(parent) | id(parent)]]) AS entities
RETURN collect([types, entities]) AS found
