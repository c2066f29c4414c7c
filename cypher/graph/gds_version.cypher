// Which GDS is installed. No parameters.
RETURN gds.version() AS version
