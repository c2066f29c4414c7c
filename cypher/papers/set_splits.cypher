// Make $splits the splits of the paper $id.
MATCH (paper:Paper {sameas_id: $id})
FOREACH (old IN [(paper)-[:HAS_SPLIT]->(old) | old] | DETACH DELETE old)
FOREACH (position IN range(0, size($splits) - 1) |
  CREATE (paper)-[:HAS_SPLIT]->(split:Split {sameas_id: paper.iri + '/split/' + position, position: position})
  SET split += $splits[position]
)
