// Keep a person's decision that $place in $scope refers to the entity $iri of $kb, called $name; null means to none.
MERGE (decision:LinkDecision {sameas_scope: $scope, kb: $kb, place: $place})
SET decision.iri = $iri, decision.name = $name, decision.decided_at = datetime()
