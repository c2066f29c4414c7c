// The best profiles under $prefix for each Lucene query in $queries, $limit each after skipping $skip.
UNWIND range(0, size($queries) - 1) AS query
CALL db.index.fulltext.queryNodes('sameas_profile_terms', $queries[query], {skip: $skip, limit: $limit})
YIELD node AS p
WHERE p.sameas_id STARTS WITH $prefix
MATCH (p)-[:BELONGS_TO]->(identity)
RETURN query, p.sameas_record AS record, p.name AS name, identity.cluster AS cluster
