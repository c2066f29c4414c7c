// Find a generation's names exactly. No parameters.
CREATE INDEX {{index}} IF NOT EXISTS FOR (name:{{Name}}) ON (name.key)
