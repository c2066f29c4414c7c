// Delete the profiles with these $ids, and the values that no other profile has.
UNWIND $ids AS id
MATCH (node:Profile {sameas_id: id})
WITH node, [(node)-[:HAS_VALUE]->(value) | value] AS values
DETACH DELETE node
WITH collect(values) AS lists
UNWIND lists AS values
UNWIND values AS value
WITH DISTINCT value WHERE NOT EXISTS { (value)--() }
DELETE value
