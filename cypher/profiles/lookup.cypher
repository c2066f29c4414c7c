// The best profiles under $prefix for each Lucene query in $queries, $limit each after skipping $skip.
// A hit is [query, node]. Each profile is given once, however many queries find it.
UNWIND range(0, size($queries) - 1) AS query
CALL db.index.fulltext.queryNodes('sameas_profile_terms', $queries[query], {skip: $skip, limit: $limit})
YIELD node AS p
WHERE p.sameas_id STARTS WITH $prefix
MATCH (p)-[:BELONGS_TO]->(identity)
WITH collect([query, id(p)]) AS hits, collect(DISTINCT [p, identity]) AS found
RETURN hits, [each IN found | [id(each[0]), (each[0]).sameas_record, (each[0]).name, (each[1]).cluster]] AS profiles
