// Project $edges, pairs of numbers, as $projection. $undirected is ['*'] or [].
UNWIND $edges AS edge
WITH gds.graph.project($projection, edge[0], edge[1], {}, {undirectedRelationshipTypes: $undirected}) AS projected
RETURN projected.nodeCount AS nodes
