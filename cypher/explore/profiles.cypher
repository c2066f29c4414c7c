// The best $limit identities that refer to the entity $iri, each with its profiles, and how many there are.
MATCH (e:{{Entity}} {iri: $iri})
MATCH (e)<-[link:REFERS_TO]-(identity:Identity)
WHERE link.sameas_kb IS NOT NULL
WITH link, identity, COLLECT {
  MATCH (identity)<-[:BELONGS_TO]-(profile) RETURN profile.source + ':' + profile.id AS ref ORDER BY ref LIMIT 20
} AS refs
ORDER BY link.score DESC, identity.collection, identity.cluster
RETURN count(*) AS total, collect(link {
  .score, .method, .confirmed, source: identity.collection, key: identity.collection, text: identity.name,
  place: identity.cluster, context: reduce(listed = coalesce(refs[0], ''), ref IN refs[1..] | listed + ', ' + ref)
})[..$limit] AS references
