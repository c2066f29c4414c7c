// Stop showing $kb, and remove the links to it, the decisions about them, an LLM's answers and the uploads.
// Its nodes are swept afterwards.
MATCH (kb:KnowledgeBase {sameas_id: $kb})
REMOVE kb.generation, kb.digest
WITH kb
CALL () { MATCH ()-[link:REFERS_TO {sameas_kb: $kb}]->() DELETE link }
CALL () { MATCH (missing:MissingEntity {kb: $kb}) WHERE missing.sameas_id IS NOT NULL DETACH DELETE missing }
CALL () { MATCH (decision:LinkDecision {kb: $kb}) WHERE decision.sameas_scope IS NOT NULL DELETE decision }
CALL () { MATCH (answer:LLMAnswer {sameas_owner: 'kb:' + $kb}) DELETE answer }
CALL (kb) { MATCH (kb)-[:KEEPS]->(upload) DETACH DELETE upload }
CALL () { MATCH (upload:SameasUpload {sameas_kb: $kb}) DETACH DELETE upload }
