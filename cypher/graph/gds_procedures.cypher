// Whether the server has GDS as a plugin. Aura has some procedures of the same names, but not this one. No parameters.
SHOW PROCEDURES YIELD name WHERE name = 'gds.debug.sysInfo'
RETURN count(*) > 0 AS found
