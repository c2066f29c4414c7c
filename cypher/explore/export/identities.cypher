// The next $limit identities after the key $after, with their profiles and their links to $kb, or to any if that is null.
// `shown` is false for those of a run that is still being written or is being swept.
MATCH (identity:Identity) WHERE identity.sameas_id > $after
WITH identity ORDER BY identity.sameas_id LIMIT $limit
RETURN identity.sameas_id AS key, identity.collection AS collection, identity.cluster AS cluster, identity.name AS name,
  EXISTS { (c:Collection {sameas_id: identity.collection}) WHERE identity.sameas_id STARTS WITH c.generation + '/' } AS shown,
  COLLECT { MATCH (identity)<-[:BELONGS_TO]-(p) RETURN [p.source, p.id] ORDER BY p.source, p.id } AS profiles,
  [(identity)-[link:REFERS_TO]->(entity) WHERE link.sameas_kb = coalesce($kb, link.sameas_kb) |
    link {.score, .method, iri: entity.iri, kb: link.sameas_kb}
  ] AS links
