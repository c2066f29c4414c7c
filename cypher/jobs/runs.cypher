// The $latest runs of each job in $file, or in any file if that is null.
MATCH (job:Job) WHERE job.sameas_id STARTS WITH coalesce($file + '#', '')
UNWIND COLLECT { MATCH (job)-[:HAS_RUN]->(own) RETURN own ORDER BY own.started_at DESC LIMIT $latest } AS run
RETURN properties(run) AS run
ORDER BY run.jobs_file, run.started_at
