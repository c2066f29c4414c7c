// What is stored: the knowledge bases, documents, tables, collections and papers.
MATCH (n:KnowledgeBase|Document|Table|Collection|Paper) WHERE n.sameas_id IS NOT NULL
RETURN labels(n)[0] AS kind, count(*) AS stored, collect(n.name)[..10] AS examples
ORDER BY kind
