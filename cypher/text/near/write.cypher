// Algorithm 1, lines 7 to 25: NEAR edges in both directions, the $cap lightest of each (node, predicate, direction).
// A weight is the predicate's in $weights * the target's links ^ $link_exponent * the group's size ^ $group_exponent.
// Where several predicates join two entities, the lightest edge stands for all.
MATCH (e:{{Entity}})
CALL (e) {
  MATCH (e)-[edge:{{Step}}]-(other)
  WHERE other <> e
  WITH type(edge) AS predicate, startNode(edge) = e AS outward, other
  ORDER BY other.sameas_links, other.iri
  WITH predicate, outward, collect(other) AS group
  UNWIND group[..$cap] AS other
  WITH other, min($weights[predicate] * other.sameas_links ^ $link_exponent * size(group) ^ $group_exponent) AS weight
  CREATE (e)-[:NEAR {weight: weight}]->(other)
} IN TRANSACTIONS OF 2000 ROWS
