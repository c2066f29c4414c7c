// Find a generation's parents and categories by their numbers. No parameters.
CREATE INDEX {{index}} IF NOT EXISTS FOR (e:{{Entity}}) ON (e.sameas_number)
