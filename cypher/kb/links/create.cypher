// Create $links to entities of $kb. One that a person made to an entity that has since gone ends at a stand-in.
UNWIND $links AS link
MATCH (source) WHERE elementId(source) = link.source
OPTIONAL MATCH (e:{{Entity}} {iri: link.iri})
WITH link, source, e, {sameas_kb: $kb, score: link.score, method: link.method, confirmed: link.confirmed} AS properties
FOREACH (_ IN CASE WHEN e IS NULL THEN [] ELSE [1] END |
  CREATE (source)-[made:REFERS_TO]->(e)
  SET made = properties
)
FOREACH (_ IN CASE WHEN e IS NULL THEN [1] ELSE [] END |
  MERGE (missing:MissingEntity {sameas_id: $kb + ' ' + link.iri})
  ON CREATE SET missing.kb = $kb, missing.iri = link.iri, missing.name = link.iri
  CREATE (source)-[made:REFERS_TO]->(missing)
  SET made = properties
)
