// A table is also found by its name, which need not be unique. No parameters.
CREATE INDEX sameas_table_name IF NOT EXISTS FOR (table:Table) ON (table.sameas_name)
