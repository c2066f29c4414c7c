// Project the arcs from $sources to $targets, which are plain numbers, with their $weights, as $projection.
UNWIND range(0, size($sources) - 1) AS i
RETURN gds.graph.project(
  $projection, $sources[i], $targets[i], {relationshipType: 'ARC', relationshipProperties: {weight: $weights[i]}},
  {undirectedRelationshipTypes: $undirected}
)
