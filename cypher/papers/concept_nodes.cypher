// The nodes of the concepts with these $iris.
UNWIND $iris AS iri
MATCH (concept:Concept {sameas_id: iri})
RETURN iri, elementId(concept) AS node
