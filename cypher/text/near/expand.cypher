// Algorithm 2: the entities within $depth NEAR edges of each of $nodes, as [node, distance].
// An entity farther than $distance is still reached, but not expanded.
UNWIND $nodes AS node
MATCH (start) WHERE id(start) = node
WITH node, start, reduce(reached = [[start, 0.0]], round IN range(1, $depth) | COLLECT {
  UNWIND reached AS known
  WITH known[0] AS e, known[1] AS distance
  UNWIND [[e, distance]] + CASE
    WHEN distance <= $distance THEN [(e)-[near:NEAR]->(next) | [next, distance + near.weight]] ELSE []
  END AS step
  WITH step[0] AS next, min(step[1]) AS shortest
  RETURN [next, shortest]
}) AS reached
RETURN node, [step IN reached WHERE step[0] <> start AND coalesce(step[0].kind, '') <> 'page' | [id(step[0]), step[1]]] AS neighbours
