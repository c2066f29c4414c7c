// The entities with the node ids $nodes.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node AND e:{{Entity}}
RETURN [id(e), e.iri, e.name, e.description, e.popularity, e.kind] AS entity
