// Move each of $names, an [edge, key, grams], to the name of that key, and delete the names that are left unused.
UNWIND $names AS moved
MATCH (old)-[named:NAMES]->(e) WHERE elementId(named) = moved[0]
MERGE (new:Name:{{Name}} {key: moved[1]}) ON CREATE SET new.grams = moved[2]
MERGE (new)-[copy:NAMES]->(e)
ON CREATE SET copy = properties(named)
ON MATCH SET copy += CASE named.kind WHEN 'label' THEN properties(named) ELSE {} END
DELETE named
WITH DISTINCT old WHERE NOT EXISTS { (old)-[:NAMES]->() }
DELETE old
