// People's decisions about links to $kb in the scopes that begin with $prefix, the oldest first.
MATCH (decision:LinkDecision) WHERE decision.sameas_scope STARTS WITH $prefix AND decision.kb = $kb
RETURN decision.sameas_scope AS scope, decision.place AS place, decision.iri AS iri, decision.name AS name
ORDER BY decision.decided_at
