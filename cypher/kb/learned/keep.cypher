// Keep what was learnt for $kb: $shifts, as JSON, or null to forget it. It outlives reloads.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
SET kb.sameas_learned = $shifts
