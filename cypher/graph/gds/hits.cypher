// Each node's scores as an authority and a hub. Takes $projection and $settings.
CALL gds.hits.stream($projection, $settings) YIELD nodeId, values
RETURN collect(nodeId) AS nodeId, collect(values) AS values
