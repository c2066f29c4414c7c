// The generations that knowledge bases show. No parameters.
MATCH (kb:KnowledgeBase) WHERE kb.sameas_id IS NOT NULL AND kb.generation IS NOT NULL
RETURN kb.generation AS generation
