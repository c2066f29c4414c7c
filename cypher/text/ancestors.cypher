// The parents and categories of the entities $iris (at most $fan_out), and theirs from the path index.
UNWIND $iris AS iri
MATCH (e:{{Entity}} {iri: iri})
RETURN iri, COLLECT {
  MATCH (e)-[:{{Up}}]->(via)
  WITH via LIMIT $fan_out
  UNWIND [id(via) * 4] + coalesce(via.sameas_ancestors, []) AS reached
  WITH reached / 4 AS node, min(reached % 4 + 1) AS steps
  MATCH (ancestor) WHERE id(ancestor) = node AND ancestor <> e
  RETURN ancestor {.iri, .name, steps: steps}
} AS ancestors
