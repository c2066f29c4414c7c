// People's decisions about links are found by the document or table that they concern. No parameters.
CREATE INDEX sameas_link_decision IF NOT EXISTS FOR (decision:LinkDecision) ON (decision.sameas_scope)
