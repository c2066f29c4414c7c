// People's decisions about pairs of profiles are found by their collection. No parameters.
CREATE INDEX sameas_profile_decision IF NOT EXISTS FOR (node:PairDecision) ON (node.sameas_collection)
