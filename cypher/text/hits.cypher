// HITS in $projection: each node's authority and hub scores together.
CALL gds.hits.stream($projection, {hitsIterations: 10}) YIELD nodeId, values
RETURN collect([nodeId, values.auth + values.hub]) AS scores
