// People's decisions about links to $kb in $scopes, the oldest first.
UNWIND $scopes AS scope
MATCH (decision:LinkDecision {sameas_scope: scope, kb: $kb})
RETURN scope, decision.place AS place, decision.iri AS iri, decision.name AS name
ORDER BY decision.decided_at
