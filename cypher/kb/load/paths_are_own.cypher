// Note that the path index of $kb was made in this store.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
SET kb.sameas_paths_at = elementId(kb)
