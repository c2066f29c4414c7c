// A job is found by its file and its name. No parameters.
CREATE CONSTRAINT sameas_job IF NOT EXISTS FOR (job:Job) REQUIRE job.sameas_id IS UNIQUE
