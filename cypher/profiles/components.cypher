// The connected groups of profiles in $projection, as lists of ids.
CALL gds.wcc.stream($projection) YIELD nodeId, componentId
RETURN componentId, collect(gds.util.asNode(nodeId).sameas_id) AS members
