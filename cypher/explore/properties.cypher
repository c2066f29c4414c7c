// The properties of our nodes and their types, by label, from up to 500 nodes of each. No parameters.
CALL () {
  MATCH (kb:KnowledgeBase) WHERE kb.sameas_id IS NOT NULL
  RETURN kb AS node
  UNION
  MATCH (schema:SameasSchema) RETURN schema AS node
  UNION
  MATCH (node:LinkDecision) WHERE node.sameas_scope IS NOT NULL RETURN node LIMIT 500
  UNION
  MATCH (node:PairDecision) WHERE node.sameas_collection IS NOT NULL RETURN node LIMIT 500
  UNION
  MATCH (owner:Document|Table|Paper|Profile|Concept|Collection|Job|MissingEntity|LLMAnswer)
  WHERE owner.sameas_id IS NOT NULL
  WITH labels(owner)[0] AS label, collect(owner)[..20] AS owners
  UNWIND owners AS owner
  UNWIND [owner] + COLLECT {
    MATCH (owner)-[:HAS_MENTION|HAS_COLUMN|HAS_CELL|HAS_VALUE|BELONGS_TO|KNOWN_AS|HAS_SPLIT|HAS_RUN|HAS_INPUT*1..2]->(part)
    RETURN part LIMIT 25
  } AS node
  RETURN node
}
UNWIND labels(node) AS label
UNWIND keys(node) AS key
RETURN label, key, min(valueType(node[key])) AS type
