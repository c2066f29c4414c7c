// Create similarity edges. $profiles holds pairs of a profile's id and its edges to others, in the order of `Edge`.
UNWIND $profiles AS profile
MATCH (one:Profile {sameas_id: profile[0]})
UNWIND profile[1] AS edge
MATCH (other:Profile {sameas_id: edge[0]})
CREATE (one)-[:SIMILAR_TO {
  simsc: edge[1], rejsc: edge[2], probability: edge[3], decision: edge[4], cfm: edge[5], rule: edge[6],
  neighbours: edge[7], shared: edge[8], review: edge[9], review_same: edge[10]
}]->(other)
