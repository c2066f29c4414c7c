// Make $kb show $generation, with the $facts about it, and give the generation that it showed before.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
WITH kb, kb.generation AS previous
SET kb += $facts, kb.generation = $generation, kb.loaded_at = datetime({timezone: 'UTC'}), kb.sameas_numbered = true
FOREACH (upload IN [(kb)-[:KEEPS]->(own) | own] | DETACH DELETE upload)
RETURN previous
