// The keys of the documents whose key or id is $name.
MATCH (document:Document {sameas_id: $name}) RETURN document.sameas_id AS key
UNION
MATCH (document:Document {sameas_name: $name}) RETURN document.sameas_id AS key
