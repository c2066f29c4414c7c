// Remove the mentions and concepts of the papers with these $ids, and the stand-ins that only they used.
// Gives the keys of their terms, which stay for now, so that a rebuild keeps the verdicts on them.
UNWIND $ids AS id
MATCH (paper:Paper {sameas_id: id})-[:HAS_MENTION|HAS_CONCEPT]->(part)
WITH part, [(part)-[:REFERS_TO]->(missing:MissingEntity) | missing] AS stand_ins,
  [(part)-[:KNOWN_AS]->(term:Term) | term.sameas_id] AS keys
DETACH DELETE part
WITH collect(stand_ins) AS stand_ins, collect(keys) AS keys
CALL (stand_ins) {
  UNWIND stand_ins AS some
  UNWIND some AS missing
  WITH DISTINCT missing WHERE NOT EXISTS { (missing)--() }
  DELETE missing
}
RETURN COLLECT { UNWIND keys AS some UNWIND some AS key RETURN DISTINCT key } AS terms
