// Create $edges for the collection $name. Each is a duplicate, its survivor and a score. A node is given by its element
// id and by one of its properties with its value, since the id of one that was deleted meanwhile may be another's now.
UNWIND $edges AS edge
MATCH (duplicate) WHERE elementId(duplicate) = edge[0][0] AND (edge[0][1] IS NULL OR duplicate[edge[0][1]] = edge[0][2])
MATCH (survivor) WHERE elementId(survivor) = edge[1][0] AND (edge[1][1] IS NULL OR survivor[edge[1][1]] = edge[1][2])
CREATE (duplicate)-[:SAME_AS {score: edge[2], sameas_collection: $name}]->(survivor)
RETURN count(*) AS edges
