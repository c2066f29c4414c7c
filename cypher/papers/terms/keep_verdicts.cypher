// Store $verdicts on pairs of terms. One by the rules does not replace a model's.
UNWIND $verdicts AS verdict
MATCH (first:Term {sameas_id: verdict.first})
MATCH (second:Term {sameas_id: verdict.second})
MERGE (first)-[pair:SIMILAR_TO]->(second)
WITH pair, verdict WHERE verdict.judge <> 'rules' OR coalesce(pair.judge, 'rules') = 'rules'
SET pair = verdict {.same, .reason, .judge, .cosine}
