// Create edges of one type. Each of $ends is [target, [source, ...]].
UNWIND $ends AS ends
MATCH (target) WHERE id(target) = ends[0]
UNWIND ends[1] AS node
MATCH (source) WHERE id(source) = node
CREATE (source)-[:{{Type}}]->(target)
