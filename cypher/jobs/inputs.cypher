// The files that the job $key has processed, each with its digest and the keys of its results.
MATCH (:Job {sameas_id: $key})-[:HAS_INPUT]->(input)
RETURN input.path AS path, input.digest AS digest, input.results AS results
