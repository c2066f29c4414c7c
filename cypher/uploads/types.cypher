// The types of the entities $iris, each as its IRI and its name.
UNWIND $iris AS iri
MATCH (e:{{Entity}} {iri: iri})
RETURN iri, COLLECT { MATCH (e)-[:{{Type}}]->(type) RETURN DISTINCT [type.iri, type.name] LIMIT 20 } AS types
