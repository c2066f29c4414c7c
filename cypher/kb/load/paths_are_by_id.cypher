// A row if the path index of $kb is that of the first release, which held the nodes' own ids.
MATCH (kb:KnowledgeBase {sameas_id: $kb}) WHERE kb.sameas_numbered IS NULL
RETURN true AS by_id
