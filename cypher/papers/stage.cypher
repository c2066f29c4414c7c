// Stage the graph in which cliques are sought: $nodes are numbers, and $pairs are the edges between them.
CALL () {
  UNWIND $nodes AS number
  CREATE (:CliqueCandidate {sameas_id: number})
}
UNWIND $pairs AS pair
MATCH (one:CliqueCandidate {sameas_id: pair[0]})
MATCH (other:CliqueCandidate {sameas_id: pair[1]})
CREATE (one)-[:SIMILAR_TO]->(other)
