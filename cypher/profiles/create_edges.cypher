// Create the similarity $edges, each in the order of `Edge`, with the profiles' nodes for their refs.
UNWIND $edges AS edge
MATCH (one) WHERE id(one) = edge[0]
MATCH (other) WHERE id(other) = edge[1]
CREATE (one)-[:SIMILAR_TO {
  simsc: edge[2], rejsc: edge[3], probability: edge[4], decision: edge[5], cfm: edge[6], rule: edge[7],
  neighbours: edge[8], shared: edge[9], review: edge[10], review_same: edge[11]
}]->(other)
