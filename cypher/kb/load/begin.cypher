// Note that $generation belongs to $kb, before any of it is written.
MERGE (kb:KnowledgeBase {sameas_id: $kb})
SET kb.name = $kb, kb.generations = coalesce(kb.generations, []) + $generation
