// Drop one of a generation's indexes. No parameters.
DROP INDEX {{index}} IF EXISTS
