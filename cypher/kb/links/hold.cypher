// Lock the node of $kb until the transaction ends, and give a row if it still shows $generation.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
SET kb.name = $kb
WITH kb WHERE kb.generation = $generation
RETURN kb.name AS name
