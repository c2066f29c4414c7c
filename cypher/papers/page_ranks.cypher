// The PageRank of each number in $projection, personalised to $sources.
// A fixed count of rounds keeps one paper's ranks free of the others'.
CALL gds.pageRank.stream(
  $projection, {sourceNodes: $sources, relationshipWeightProperty: 'weight', maxIterations: 30, tolerance: 0.0}
) YIELD nodeId, score
RETURN collect([nodeId, score]) AS ranks
