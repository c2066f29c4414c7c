// Delete the jobs of $file with their runs and inputs, and count them.
MATCH (job:Job) WHERE job.sameas_id STARTS WITH $file + '#'
FOREACH (part IN [(job)-[:HAS_RUN|HAS_INPUT]->(own) | own] | DETACH DELETE part)
DETACH DELETE job
RETURN count(*) AS jobs
