// What is this paper about, and by which words?
MATCH (:Paper {sameas_id: 'demo/shade-trees'})-[:HAS_CONCEPT]->(concept)<-[:DENOTES]-(mention)
RETURN concept.name AS concept, concept.salience AS salience, count(*) AS mentions, collect(DISTINCT mention.text) AS words
ORDER BY salience DESC, concept LIMIT 20
