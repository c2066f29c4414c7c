// A table is found by its key. No parameters.
CREATE CONSTRAINT sameas_table IF NOT EXISTS FOR (table:Table) REQUIRE table.sameas_id IS UNIQUE
