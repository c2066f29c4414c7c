// Remove the graph in which cliques were sought.
MATCH (node:CliqueCandidate) WHERE node.sameas_id IS NOT NULL
DETACH DELETE node
