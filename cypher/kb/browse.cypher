// Up to $limit of the things that can be looked up, in the order of their IRIs, from the one after $after.
MATCH (e:{{Entity}}) WHERE e.iri > $after AND e.kind IS NULL AND EXISTS { (e)<-[:NAMES]-() }
RETURN e.iri AS iri, e.name AS name, e.description AS description
ORDER BY e.iri LIMIT $limit
