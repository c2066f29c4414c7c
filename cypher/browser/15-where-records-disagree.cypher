// Where do the records of one thing give different values for one attribute?
MATCH (identity:Identity {collection: 'demo'})<-[:BELONGS_TO]-()-[has:HAS_VALUE]->(value)
WHERE identity.sameas_id IS NOT NULL
WITH identity, has.attribute AS attribute, collect(DISTINCT toLower(value.text)) AS values WHERE size(values) > 1
RETURN identity.name AS identity, attribute, values ORDER BY identity, attribute
