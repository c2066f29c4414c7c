// Forget the decisions in $scope: all, or those about $kb and $place where these are not null.
MATCH (decision:LinkDecision {sameas_scope: $scope})
WHERE coalesce(decision.kb = $kb, true) AND coalesce(decision.place = $place, true)
DELETE decision
RETURN count(*) AS forgotten
