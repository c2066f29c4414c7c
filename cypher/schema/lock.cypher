// Locks work because two transactions cannot both create the same one. No parameters.
CREATE CONSTRAINT sameas_lock IF NOT EXISTS FOR (lock:SameasLock) REQUIRE lock.sameas_id IS UNIQUE
