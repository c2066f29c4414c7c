// Note that $generation of $kb is gone.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
SET kb.generations = [generation IN kb.generations WHERE generation <> $generation]
