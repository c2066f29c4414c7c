// The entities with the node ids $nodes. In one row, since the driver spends more on a row than on its values.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node AND e:{{Entity}}
RETURN collect([id(e), e.iri, e.name, e.description, e.popularity, e.kind]) AS entities
