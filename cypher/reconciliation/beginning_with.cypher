// Of the first $names names that begin with $key, the $limit best entities: whole names, then labels, then the popular.
MATCH (name:{{Name}}) WHERE name.key STARTS WITH $key
WITH name ORDER BY name.key LIMIT $names
MATCH (name)-[named:NAMES]->(e)
WITH e, max(name.key = $key) AS whole, max(named.kind IN ['label', 'bare']) AS labelled
RETURN [id(e), e.iri, e.name, e.description, e.popularity, e.kind] AS entity
ORDER BY labelled DESC, whole DESC, e.popularity DESC, e.iri LIMIT $limit
