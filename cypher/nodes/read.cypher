// Those of $elements that are the user's and not ours, each with its labels and its properties.
// A vector, or a list of over $longest numbers, stays where it is and has null for its value.
UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element
WITH element, node, labels(node) AS labels, keys(node) AS keys
WHERE none(label IN labels WHERE label STARTS WITH 'Sameas') AND none(key IN keys WHERE key STARTS WITH 'sameas_')
  AND CASE WHEN node:Mention|Concept|Column|Cell|JobRun THEN NOT EXISTS {
    MATCH (node)<-[:HAS_MENTION|HAS_CONCEPT|HAS_COLUMN|HAS_CELL|HAS_RUN*1..2]-(owner)
    WHERE owner.sameas_id IS NOT NULL OR owner.sameas_draft IS NOT NULL
  } ELSE true END
RETURN element, labels, keys, [key IN keys | CASE
  WHEN node[key] IS :: STRING | INTEGER THEN node[key]
  WHEN node[key] IS :: LIST<INTEGER | FLOAT> THEN CASE WHEN size(node[key]) <= $longest THEN node[key] END
  WHEN valueType(node[key]) STARTS WITH 'VECTOR' THEN null
  ELSE node[key]
END] AS values
