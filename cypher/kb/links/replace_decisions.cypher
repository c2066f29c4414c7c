// Forget the decisions about $kb at $places in $scope, and keep $decisions there: each a place, an IRI and a name.
CALL () {
  MATCH (old:LinkDecision {sameas_scope: $scope}) WHERE old.kb = $kb AND old.place IN $places
  DELETE old
  RETURN count(*) AS forgotten
}
FOREACH (new IN $decisions |
  CREATE (:LinkDecision {sameas_scope: $scope, kb: $kb, place: new[0], iri: new[1], name: new[2], decided_at: datetime()})
)
RETURN forgotten
