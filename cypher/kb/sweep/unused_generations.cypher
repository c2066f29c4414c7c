// The generations of $kb that are stored but not shown.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
UNWIND [generation IN kb.generations WHERE generation <> coalesce(kb.generation, -1)] AS generation
RETURN generation
