// HITS in $projection: each node's authority score and hub score.
CALL gds.hits.stream($projection, {hitsIterations: 10}) YIELD nodeId, values
RETURN collect([nodeId, [values.auth, values.hub]]) AS scores
