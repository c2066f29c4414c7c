// Create $relations between profiles: the two ids and the properties.
UNWIND $relations AS relation
MATCH (one:Profile {sameas_id: relation[0]}), (other:Profile {sameas_id: relation[1]})
CREATE (one)-[made:RELATED_TO]->(other) SET made = relation[2]
