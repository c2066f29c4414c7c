// Each node's connected component. Takes $projection and $settings.
CALL gds.wcc.stream($projection, $settings) YIELD nodeId, componentId
RETURN collect(nodeId) AS nodeId, collect(componentId) AS componentId
