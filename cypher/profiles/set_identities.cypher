// Make each of $identities exist, with its properties and with its members belonging to no other.
UNWIND $identities AS identity
MERGE (node:Identity {sameas_id: identity.id}) SET node += identity.properties
WITH node, identity
UNWIND identity.members AS member
MATCH (profile:Profile {sameas_id: member})
CALL (profile) { MATCH (profile)-[old:BELONGS_TO]->() DELETE old }
CREATE (profile)-[:BELONGS_TO]->(node)
