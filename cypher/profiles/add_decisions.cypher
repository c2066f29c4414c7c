// Keep $decisions in collection $name, where no reload or rerun touches them.
MATCH (c:Collection {sameas_id: $name})
UNWIND $decisions AS decision
CREATE (d:PairDecision)-[:DECIDED_IN]->(c)
SET d = decision, d.sameas_collection = $name, d.at = datetime(decision.at)
