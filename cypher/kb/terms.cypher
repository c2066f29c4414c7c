// The packed term statistics of $kb, if it still shows $generation.
MATCH (kb:KnowledgeBase {sameas_id: $kb, generation: $generation})
RETURN kb.sameas_terms AS terms
