// The keys of the tables whose key or name is $name.
MATCH (table:Table {sameas_id: $name}) RETURN table.sameas_id AS key
UNION
MATCH (table:Table {sameas_name: $name}) RETURN table.sameas_id AS key
