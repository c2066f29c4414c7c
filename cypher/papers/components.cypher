// The connected components of $projection, each with its nodes and its number of edges.
CALL gds.wcc.stream($projection) YIELD nodeId, componentId
WITH componentId, gds.util.asNode(nodeId) AS node
RETURN componentId, collect(node.sameas_id) AS nodes, sum(COUNT { (node)-[:SIMILAR_TO]->() }) AS edges
