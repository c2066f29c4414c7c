// The best $limit concepts of papers that refer to the entity $iri, and how many there are.
MATCH (e:{{Entity}} {iri: $iri})
MATCH (e)<-[link:REFERS_TO]-(concept:Concept)<-[:HAS_CONCEPT]-(paper:Paper)
WHERE link.sameas_kb IS NOT NULL
WITH link, concept, paper ORDER BY link.score DESC, concept.iri
RETURN count(*) AS total, collect(link {
  .score, .method, .confirmed, source: paper.name, key: paper.sameas_id, text: concept.name, place: concept.iri,
  context: coalesce(concept.description, '')
})[..$limit] AS references
