// A shortest path of up to eight steps from the entity $start to the entity $end, in either direction.
MATCH (a:{{Start}} {iri: $start}), (b:{{End}} {iri: $end})
MATCH path = shortestPath((a)-[:{{Step}}*..8]-(b))
WITH nodes(path) AS stops, relationships(path) AS edges
RETURN [stop IN stops | {
    kind: [label IN labels(stop) WHERE NOT label STARTS WITH 'Sameas'][0], name: coalesce(stop.name, stop.text, ''), iri: stop.iri
  }] AS stops,
  [i IN range(0, size(edges) - 1) |
    [type(edges[i]), coalesce(edges[i].predicate, edges[i].relation), startNode(edges[i]) = stops[i]]
  ] AS edges
