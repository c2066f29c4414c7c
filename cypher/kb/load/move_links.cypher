// Move each link to $kb to the new generation's entity with the same IRI, or to a stand-in if there is none.
MATCH (source)-[link:REFERS_TO {sameas_kb: $kb}]->(old)
WITH old, collect([source, link]) AS links
OPTIONAL MATCH (e:{{Entity}} {iri: old.iri})
CALL (old, e) {
  WITH e WHERE e IS NOT NULL
  RETURN e AS target
  UNION
  WITH old WHERE e IS NULL
  MERGE (missing:MissingEntity {sameas_id: $kb + ' ' + old.iri})
  ON CREATE SET missing.kb = $kb, missing.iri = old.iri, missing.name = old.name
  RETURN missing AS target
}
UNWIND links AS pair
WITH e, target, pair[0] AS source, pair[1] AS link
CREATE (source)-[moved:REFERS_TO]->(target)
SET moved = properties(link)
DELETE link
RETURN count(e) AS moved, count(*) - count(e) AS without_entity
