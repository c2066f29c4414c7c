// Our indexes and their states. No parameters.
SHOW INDEXES YIELD name, state WHERE name STARTS WITH 'sameas_'
RETURN name, state
