// Record or update the $run of the job $key, and forget all but its latest $kept.
MERGE (job:Job {sameas_id: $key})
SET job.name = $run.job, job.jobs_file = $run.jobs_file
MERGE (job)-[:HAS_RUN]->(run:JobRun {started_at: $run.started_at})
SET run = $run
WITH job
MATCH (job)-[:HAS_RUN]->(old:JobRun)
WITH old ORDER BY old.started_at DESC SKIP $kept
DETACH DELETE old
