// Links of document $name
// $name is a Document's name.
MATCH path = (:Document {sameas_name: $name})-[:HAS_MENTION]->()-[:REFERS_TO]->()
RETURN path LIMIT 500
