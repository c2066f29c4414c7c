// Which records are the same thing?
MATCH (identity:Identity {collection: 'demo'})<-[:BELONGS_TO]-(profile)
WHERE identity.sameas_id IS NOT NULL AND identity.size > 1
WITH identity, profile ORDER BY profile.source, profile.id
RETURN identity.cluster AS cluster, identity.name AS name, collect(profile.source + ':' + profile.id) AS records
ORDER BY size(records) DESC, name
