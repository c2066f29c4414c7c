// The stored papers: those with these $ids, or all if that is null.
CALL () {
  UNWIND $ids AS id
  MATCH (paper:Paper {sameas_id: id})
  RETURN paper
  UNION
  MATCH (paper:Paper) WHERE $ids IS NULL AND paper.sameas_id IS NOT NULL
  RETURN paper
}
RETURN paper.sameas_id AS id, paper.title AS title, paper.source AS source, paper.llm AS llm,
  COUNT { (paper)-[:HAS_MENTION]->() } AS mentions, COUNT { (paper)-[:HAS_CONCEPT]->() } AS concepts,
  toString(datetime.truncate('second', paper.built_at)) AS built
ORDER BY id
