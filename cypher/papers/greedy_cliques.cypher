// For each of the staged $nodes, a maximal clique among $nodes: its neighbours join in order of degree while they fit.
UNWIND $nodes AS number
MATCH (seed:CliqueCandidate {sameas_id: number})-[:SIMILAR_TO]-(node)
WHERE node.sameas_id IN $nodes
WITH node, collect(number) AS neighbours
UNWIND neighbours AS seed
WITH seed, node.sameas_id AS number, neighbours
ORDER BY size(neighbours) DESC, number
WITH seed, collect({number: number, neighbours: neighbours}) AS candidates
RETURN reduce(clique = [seed], candidate IN candidates |
  CASE WHEN all(member IN clique WHERE member IN candidate.neighbours) THEN clique + candidate.number ELSE clique END
) AS clique
