// Remove the paper $id, once cleared, with its splits.
MATCH (paper:Paper {sameas_id: $id})
FOREACH (split IN [(paper)-[:HAS_SPLIT]->(split) | split] | DETACH DELETE split)
DETACH DELETE paper
