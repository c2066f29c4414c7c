// Create $profiles in $collection, under $prefix, and give their nodes. Each ends with its places in $values, which
// holds pairs of a Value's node and a place in $provenances.
UNWIND $profiles AS profile
CREATE (node:Profile {
  sameas_id: $prefix + profile[0] + ':' + profile[1], collection: $collection, source: profile[0], id: profile[1],
  name: profile[2], sameas_record: profile[3], sameas_keys: profile[4], sameas_words: profile[5]
})
WITH node, profile[6] AS places
CALL (node, places) {
  UNWIND places AS place
  WITH $values[place] AS value
  MATCH (target) WHERE id(target) = value[0]
  CREATE (node)-[has:HAS_VALUE]->(target) SET has = $provenances[value[1]]
}
RETURN collect(id(node)) AS nodes
