// The parents and categories of the entities $iris (at most $fan_out), and theirs from the path index.
UNWIND $iris AS iri
MATCH (e:{{Entity}} {iri: iri})
WITH iri, COLLECT {
  MATCH (e)-[:{{Up}}]->(via)
  WITH via LIMIT $fan_out
  UNWIND [via.sameas_number * 4] + coalesce(via.sameas_above, []) AS reached
  WITH reached / 4 AS number, min(reached % 4 + 1) AS steps
  MATCH (ancestor:{{Entity}} {sameas_number: number}) WHERE ancestor <> e
  RETURN ancestor {.iri, .name, steps: steps}
} AS ancestors
RETURN collect([iri, ancestors]) AS found
