// Note that the unfinished runs of the jobs in $file were interrupted.
MATCH (job:Job)-[:HAS_RUN]->(run:JobRun {status: 'running'})
WHERE job.sameas_id STARTS WITH $file + '#'
SET run.status = 'interrupted'
