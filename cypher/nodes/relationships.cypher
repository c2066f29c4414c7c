// For each of $elements, the type and the other end of up to $limit relationships each way, but for our SAME_AS.
// Those that come from a node with one of $labels are left out: they are found from that end.
UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element
RETURN element, COLLECT {
  MATCH (node)-[edge]->(other) WHERE type(edge) <> 'SAME_AS' OR edge.sameas_collection IS NULL
  RETURN [type(edge), elementId(other)] LIMIT $limit
} AS outward, CASE WHEN $inward THEN COLLECT {
  MATCH (node)<-[edge]-(other)
  WHERE (type(edge) <> 'SAME_AS' OR edge.sameas_collection IS NULL) AND none(label IN labels(other) WHERE label IN $labels)
  RETURN [type(edge), elementId(other)] LIMIT $limit
} ELSE [] END AS inward
