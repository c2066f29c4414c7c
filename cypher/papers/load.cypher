// The whole of the paper $id, in one row.
MATCH (paper:Paper {sameas_id: $id})
RETURN
  paper {
    id: paper.sameas_id, .iri, .source, .title, .authors, .keywords, .abstract, .text, .llm, .kb,
    .section_titles, .section_starts, .section_ends
  } AS paper,
  COLLECT {
    MATCH (paper)-[:HAS_MENTION]->(mention)-[:DENOTES]->(concept)
    WITH mention, concept ORDER BY mention.position
    RETURN mention {
      iri: mention.sameas_id, .start, .end, .text, .kind, .types, .key, .sentence_start, .sentence_end, .group,
      description: coalesce(mention.description, ''), concept: concept.iri
    }
  } AS mentions,
  COLLECT {
    MATCH (paper)-[:HAS_CONCEPT]->(concept)
    OPTIONAL MATCH (concept)-[link:REFERS_TO]->(entity)
    RETURN concept {
      .iri, label: concept.name, .kind, .aliases, .types, .description, .salience, entity: entity.iri, score: link.score,
      mentions: COLLECT { MATCH (mention)-[:DENOTES]->(concept) RETURN mention.position AS position ORDER BY position }
    }
  } AS concepts,
  COLLECT {
    MATCH (paper)-[:HAS_CONCEPT]->(subject)-[relation:RELATED_TO]->(object)
    WITH subject, relation, object ORDER BY relation.position
    RETURN relation {
      subject: subject.iri, .predicate, object: object.iri, .sentence, .subject_mention, .object_mention,
      .words, .score, .judge
    }
  } AS relations,
  COLLECT {
    MATCH (paper)-[:HAS_MENTION]->(second)-[judgement:SIMILAR_TO|POINTS_TO]->(first)
    WITH first, judgement, second ORDER BY first.position, second.position, judgement.cosine
    RETURN judgement {first: first.position, second: second.position, .same, .reason, .judge, .cosine}
  } AS judgements
