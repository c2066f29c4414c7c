// The texts of those of the documents $keys that are stored.
UNWIND $keys AS key
MATCH (document:Document {sameas_id: key})
RETURN key, document.text AS text
