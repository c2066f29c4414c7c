// The entities with the IRIs $iris.
UNWIND $iris AS iri
MATCH (e:{{Entity}} {iri: iri})
RETURN collect([id(e), e.iri, e.name, e.description, e.popularity, e.kind]) AS entities
