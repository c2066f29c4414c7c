// The $limit classes of a generation that have the most members and subclasses.
MATCH (e:{{Entity}})
WITH e, COUNT { (e)<-[:{{Upward}}]-() } AS members WHERE members > 0
RETURN [id(e), e.iri, e.name, e.description, e.popularity, e.kind] AS entity
ORDER BY members DESC, e.iri LIMIT $limit
