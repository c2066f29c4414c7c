// Algorithm 2: the entities within $depth NEAR edges of each of $nodes, as [node, distance].
// An entity farther than $distance is still reached, but not expanded. Each round's walks are [entity, distance].
UNWIND $nodes AS node
MATCH (start) WHERE id(start) = node
RETURN node, COLLECT {
  UNWIND reduce(rounds = [[[start, 0.0]]], _ IN range(1, $depth) | rounds + [COLLECT {
    UNWIND rounds[-1] AS walk
    WITH walk[0] AS e, walk[1] AS distance WHERE distance <= $distance
    MATCH (e)-[near:NEAR]->(next) WHERE next <> start
    RETURN [next, distance + near.weight]
  }])[1..] AS walks
  UNWIND walks AS walk
  WITH walk[0] AS neighbour, min(walk[1]) AS distance WHERE coalesce(neighbour.kind, '') <> 'page'
  RETURN [id(neighbour), distance]
} AS neighbours
