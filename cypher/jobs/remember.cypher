// Note that the job $key has processed $inputs, and that the paths in $gone are no longer among its files.
MATCH (job:Job {sameas_id: $key})
CALL (job) {
  UNWIND $inputs AS seen
  MERGE (input:JobInput {sameas_id: $key + ' ' + seen.path})
  SET input += seen
  MERGE (job)-[:HAS_INPUT]->(input)
}
UNWIND $gone AS path
MATCH (input:JobInput {sameas_id: $key + ' ' + path})
DETACH DELETE input
