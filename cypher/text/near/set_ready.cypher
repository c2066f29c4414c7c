// Note which NEAR edges $kb has: $near describes them, or is null while they are being written.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
SET kb.sameas_near = $near
