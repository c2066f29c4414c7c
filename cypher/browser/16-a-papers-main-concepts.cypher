// What is this paper about, and by which words?
MATCH (:Paper {sameas_id: 'demo/shade-trees'})-[:HAS_CONCEPT]->(concept)<-[:DENOTES]-(mention)
RETURN concept.name AS concept, count(*) AS mentions, collect(DISTINCT mention.text) AS words
ORDER BY mentions DESC, concept LIMIT 20
