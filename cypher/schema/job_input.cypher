// An input is found by its job and its path. No parameters.
CREATE CONSTRAINT sameas_job_input IF NOT EXISTS FOR (input:JobInput) REQUIRE input.sameas_id IS UNIQUE
