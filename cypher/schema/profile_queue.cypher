// The pairs of profiles that review may ask about are found by their generation. No parameters.
CREATE INDEX sameas_profile_queue IF NOT EXISTS FOR ()-[edge:SIMILAR_TO]-() ON (edge.sameas_queue)
