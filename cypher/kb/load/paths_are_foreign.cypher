// Whether the path index of $kb was made in another store, whose nodes had other ids.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
WHERE coalesce(kb.sameas_paths_at, '') <> elementId(kb)
RETURN true AS foreign
