// A generation's names in order, each as [node, key, its entity if it has just one, whether it has a vector]. No parameters.
MATCH (name:{{Name}}) WHERE name.key IS NOT NULL
WITH name, [(name)-[:NAMES]->(e) | id(e)] AS entities ORDER BY name.key
RETURN collect([id(name), name.key, CASE size(entities) WHEN 1 THEN entities[0] END, name.{{vector}} IS NOT NULL]) AS names
