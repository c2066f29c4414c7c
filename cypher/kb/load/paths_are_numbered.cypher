// Note that the path index of $kb holds numbers of our own.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
SET kb.sameas_numbered = true
