// Columns that are being written, or have been replaced, are found by their table's key. No parameters.
CREATE INDEX sameas_column_draft IF NOT EXISTS FOR (column:Column) ON (column.sameas_draft)
