// Create $profiles. Each of a profile's values is the element id of a Value and a place in $provenances.
UNWIND $profiles AS profile
CREATE (node:Profile) SET node = profile.properties
WITH node, profile
CALL (node, profile) {
  UNWIND profile.values AS value
  MATCH (target) WHERE elementId(target) = value[0]
  CREATE (node)-[has:HAS_VALUE]->(target) SET has = $provenances[value[1]]
}
