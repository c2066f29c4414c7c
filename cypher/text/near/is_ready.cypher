// A row if the NEAR edges of $kb are those that $near describes.
MATCH (kb:KnowledgeBase {sameas_id: $kb, sameas_near: $near})
RETURN true AS ready
