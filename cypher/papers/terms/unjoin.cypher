// Remove the joins of the terms with these $keys.
UNWIND $keys AS key
MATCH (:Term {sameas_id: key})-[joined:JOINED_TO]-()
WITH DISTINCT joined
DELETE joined
