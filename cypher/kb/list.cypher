// The knowledge bases that are loaded, by name. No parameters.
MATCH (kb:KnowledgeBase)
WHERE kb.sameas_id IS NOT NULL AND kb.generation IS NOT NULL
RETURN kb {
  .name, .generation, .digest, .files, .triples, .entities, .named, .described, .names, .edges, .skipped,
  .max_popularity, source: kb.sameas_source, loaded_at: toString(kb.loaded_at)
} AS kb
ORDER BY kb.name
