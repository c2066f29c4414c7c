// What have people decided about links?
MATCH (decision:LinkDecision) WHERE decision.sameas_scope IS NOT NULL
RETURN decision.sameas_scope AS source, decision.place AS place, decision.kb AS kb,
  coalesce(decision.name, 'nothing in the knowledge base') AS means, decision.decided_at AS at
ORDER BY at DESC
