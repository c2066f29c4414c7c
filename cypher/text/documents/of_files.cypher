// The keys and ids of the documents that are parts of the files $sources.
UNWIND $sources AS source
MATCH (document:Document) WHERE document.sameas_id STARTS WITH source + '#' AND document.source = source
RETURN document.sameas_id AS key, document.name AS id, source
ORDER BY key
