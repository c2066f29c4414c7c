// Which of the folded $keys name an entity, each as [key, some of its spellings...], and which $beginnings begin a name.
RETURN COLLECT {
  UNWIND $keys AS key
  MATCH (name:{{Name}} {key: key})
  WITH key, COLLECT { MATCH (name)-[named:NAMES]->() RETURN DISTINCT named.text AS text ORDER BY text LIMIT 20 } AS texts
  WHERE texts <> []
  RETURN [key] + texts
} AS names, COLLECT {
  UNWIND $beginnings AS beginning
  WITH beginning WHERE EXISTS { MATCH (name:{{Name}}) WHERE name.key STARTS WITH beginning }
  RETURN beginning
} AS beginnings
