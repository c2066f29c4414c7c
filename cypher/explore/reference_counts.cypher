// How many links end at each of the entities $iris.
UNWIND $iris AS iri
MATCH (e:{{Entity}} {iri: iri})
RETURN iri, COUNT { (e)<-[:REFERS_TO]-() } AS links
