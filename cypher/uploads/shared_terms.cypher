// The $limit terms that the most papers share and that weigh most in them, each with its concept in each paper.
MATCH (term:Term) WHERE term.sameas_id IS NOT NULL
WITH term, COLLECT { MATCH (term)-[:JOINED_TO]-(other) RETURN other } AS joined
WHERE all(other IN joined WHERE other.sameas_id > term.sameas_id) AND size(joined) + COUNT { (term)<-[:KNOWN_AS]-() } > 1
UNWIND [term] + joined AS own
MATCH (own)<-[:KNOWN_AS]-(concept:Concept)<-[:HAS_CONCEPT]-(paper:Paper)
WITH term, paper, concept ORDER BY concept.salience DESC
WITH term, paper, head(collect(concept)) AS concept
WITH term, collect({paper: paper.sameas_id, title: paper.name, concept: concept.iri}) AS papers,
  head(collect(concept.name)) AS name, sum(concept.salience) AS weight, max(concept.salience) AS most
WHERE size(papers) > 1 AND most >= $least
RETURN term.sameas_id AS key, name, papers ORDER BY weight DESC, key LIMIT $limit
