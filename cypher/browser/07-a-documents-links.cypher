// What does this document mention? A picture.
MATCH path = (:Document {sameas_name: 'demo/rodeo'})-[:HAS_MENTION]->()-[:REFERS_TO]->()
RETURN path
