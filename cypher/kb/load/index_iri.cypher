// Find a generation's entities by IRI. No parameters.
CREATE INDEX {{index}} IF NOT EXISTS FOR (e:{{Entity}}) ON (e.iri)
