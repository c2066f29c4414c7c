// The maximal cliques of each of $components (lists of staged nodes), by Bron-Kerbosch with Tomita's pivot.
// The recursion is unrolled a level at a time. A component that needs more than $steps calls gives no row.
UNWIND $components AS members
CALL (members) {
  UNWIND members AS number
  MATCH (node:CliqueCandidate {sameas_id: number})
  WITH number, [(node)-[:SIMILAR_TO]-(other) | other.sameas_id] AS neighbours
  ORDER BY number
  RETURN collect([member IN members | member IN neighbours]) AS adjacent
}
WITH members, reduce(
  search = {open: [{clique: [], candidates: range(0, size(members) - 1), excluded: []}], found: [], steps: 0},
  depth IN range(0, size(members)) |
  CASE WHEN size(search.open) = 0 OR search.steps + size(search.open) > $steps THEN search ELSE {
    steps: search.steps + size(search.open),
    found: search.found + [call IN search.open WHERE call.candidates = [] AND call.excluded = [] | call.clique],
    open: reduce(calls = [], call IN [call IN search.open WHERE call.candidates <> []] | calls + head([
      // The pivot has most neighbours among the candidates; only candidates that are not its neighbours branch.
      pivot IN [reduce(
        best = {node: -1, reach: -1},
        rival IN [node IN call.candidates + call.excluded |
          {node: node, reach: size([other IN call.candidates WHERE adjacent[node][other]])}] |
        CASE WHEN rival.reach > best.reach THEN rival ELSE best END
      ).node] |
      [node IN call.candidates WHERE NOT adjacent[pivot][node] | {
        clique: call.clique + node,
        // A candidate that has branched before this one moves to the excluded.
        candidates: [other IN call.candidates WHERE adjacent[node][other] AND (other > node OR adjacent[pivot][other])],
        excluded: [other IN call.excluded WHERE adjacent[node][other]]
          + [other IN call.candidates WHERE adjacent[node][other] AND other < node AND NOT adjacent[pivot][other]]
      }]
    ]))
  } END
) AS search
WHERE size(search.open) = 0
RETURN members, [clique IN search.found | [index IN clique | members[index]]] AS cliques
