// Each node's PageRank. Takes $projection and $settings.
CALL gds.pageRank.stream($projection, $settings) YIELD nodeId, score
RETURN collect(nodeId) AS nodeId, collect(score) AS score
