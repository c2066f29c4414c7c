// Delete the node of $kb once it has no generation left.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
WHERE kb.generations = []
DETACH DELETE kb
