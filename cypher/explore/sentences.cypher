// The best $limit mentions of the entity $iri in documents, each with the text around it, and how many there are.
MATCH (e:{{Entity}} {iri: $iri})
MATCH (e)<-[link:REFERS_TO]-(mention:Mention)<-[:HAS_MENTION]-(document:Document)
WHERE link.sameas_kb IS NOT NULL
WITH link, mention, document, CASE WHEN mention.start > 200 THEN 200 ELSE mention.start END AS before
ORDER BY link.score DESC, document.sameas_id, mention.start
WITH collect([link, mention, document, before]) AS found
RETURN size(found) AS total, COLLECT {
  UNWIND found[..$limit] AS one
  WITH one[0] AS link, one[1] AS mention, one[2] AS document, one[3] AS before
  RETURN link {
    .score, .method, .confirmed, source: document.name, key: document.sameas_id, text: mention.text,
    place: mention.start + '-' + mention.end, offset: before,
    context: substring(document.text, mention.start - before, before + size(mention.text) + 200)
  }
} AS references
