// Remove those of the terms with these $keys that no concept has any more.
UNWIND $keys AS key
MATCH (term:Term {sameas_id: key}) WHERE NOT EXISTS { (term)<-[:KNOWN_AS]-() }
DETACH DELETE term
