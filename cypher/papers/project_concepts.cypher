// Project $edges ([one, other, weight], between numbers) as $projection. No node is stored for it.
UNWIND $edges AS edge
WITH gds.graph.project(
  $projection, edge[0], edge[1], {relationshipProperties: {weight: edge[2]}}, {undirectedRelationshipTypes: ['*']}
) AS projected
RETURN projected.nodeCount AS nodes
