// What was learnt for $kb, as JSON, if anything.
MATCH (kb:KnowledgeBase {sameas_id: $kb}) WHERE kb.sameas_learned IS NOT NULL
RETURN kb.sameas_learned AS shifts
