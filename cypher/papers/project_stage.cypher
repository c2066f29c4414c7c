// Project the staged graph as $projection.
MATCH (one:CliqueCandidate) WHERE one.sameas_id IS NOT NULL
MATCH (one)-[:SIMILAR_TO]->(other)
WITH gds.graph.project($projection, one, other) AS projected
RETURN projected.nodeCount AS nodes
