// Write $papers, once cleared. Their mentions, relations and judgements point into their lists by position.
UNWIND $papers AS row
MERGE (paper:Paper {sameas_id: row.id})
SET paper += row.properties, paper.built_at = datetime()
WITH paper, row
CALL (paper, row) {
  UNWIND range(0, size(row.concepts) - 1) AS position
  CREATE (paper)-[:HAS_CONCEPT]->(concept:Concept)
  SET concept = row.concepts[position].properties
  FOREACH (name IN row.concepts[position].terms |
    MERGE (term:Term {sameas_id: name.key}) ON CREATE SET term.name = name.name
    SET term.sameas_acronym = coalesce(term.sameas_acronym, name.acronym)
    CREATE (concept)-[:KNOWN_AS]->(term)
  )
  WITH concept, position ORDER BY position
  RETURN collect(concept) AS concepts
}
CALL (paper, row, concepts) {
  UNWIND row.mentions AS item
  WITH item.properties AS properties, concepts[item.concept] AS concept
  CREATE (paper)-[:HAS_MENTION]->(mention:Mention)-[:DENOTES]->(concept)
  SET mention = properties
  WITH mention, properties.position AS position ORDER BY position
  RETURN collect(mention) AS mentions
}
CALL (row, concepts) {
  UNWIND row.relations AS item
  WITH item, concepts[item.subject] AS subject, concepts[item.object] AS object
  CREATE (subject)-[relation:RELATED_TO]->(object)
  SET relation = item {.predicate, .words, .score, .judge, .sentence, .subject_mention, .object_mention, .position}
}
CALL (row, mentions) {
  UNWIND row.judgements AS item
  WITH item, mentions[item.first] AS first, mentions[item.second] AS second
  FOREACH (_ IN CASE WHEN item.cosine IS NULL THEN [] ELSE [1] END |
    CREATE (second)-[:SIMILAR_TO {cosine: item.cosine, same: item.same, reason: item.reason, judge: item.judge}]->(first)
  )
  FOREACH (_ IN CASE WHEN item.cosine IS NULL THEN [1] ELSE [] END |
    CREATE (second)-[:POINTS_TO {same: item.same, reason: item.reason, judge: item.judge}]->(first)
  )
}
