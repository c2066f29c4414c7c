// The node of each of $values, which are pairs of an id and a text.
UNWIND $values AS value
MERGE (node:Value {sameas_id: value[0]}) ON CREATE SET node.text = value[1]
RETURN collect(id(node)) AS nodes
