// The pairs of nodes with targets in common. Takes $projection and $settings.
CALL gds.nodeSimilarity.stream($projection, $settings) YIELD node1, node2, similarity
RETURN collect(node1) AS node1, collect(node2) AS node2, collect(similarity) AS similarity
