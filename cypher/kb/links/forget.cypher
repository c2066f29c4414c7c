// Forget the decisions in $scopes: all, or those about $kb and $place where these are not null.
UNWIND $scopes AS scope
MATCH (decision:LinkDecision {sameas_scope: scope})
WHERE coalesce(decision.kb = $kb, true) AND coalesce(decision.place = $place, true)
DELETE decision
RETURN count(*) AS forgotten
