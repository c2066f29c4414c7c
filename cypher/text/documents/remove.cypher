// Delete the documents $keys and their mentions.
UNWIND $keys AS key
MATCH (document:Document {sameas_id: key})
CALL (document) { MATCH (document)-[:HAS_MENTION]->(mention:Mention) DETACH DELETE mention }
DETACH DELETE document
