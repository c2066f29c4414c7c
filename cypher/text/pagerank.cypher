// PageRank in $projection. A fixed number of rounds gives each passage the same result in any batch.
CALL gds.pageRank.stream($projection, {maxIterations: 20, tolerance: 0}) YIELD nodeId, score
RETURN collect([nodeId, [score]]) AS scores
