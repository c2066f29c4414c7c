// For each of $nodes, [node, its ancestors from the path index].
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node
RETURN collect([node, COLLECT {
  UNWIND range(0, coalesce(size(e.sameas_above), 0) - 1) AS place
  MATCH (above:{{Entity}} {sameas_number: e.sameas_above[place] / 4})
  RETURN id(above) ORDER BY place
}]) AS found
