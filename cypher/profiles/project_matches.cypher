// Project the matches within those identities under $prefix that have four profiles or more, as $projection.
MATCH (identity:Identity) WHERE identity.sameas_id STARTS WITH $prefix AND identity.size >= 4
MATCH (identity)<-[:BELONGS_TO]-(one)-[:SIMILAR_TO {decision: 'same'}]->(other)
RETURN gds.graph.project($projection, one, other, {}, {undirectedRelationshipTypes: ['*']}).nodeCount AS profiles
