// Put $edges into the queue of $generation, or take them out: two ids, what an answer is worth, and if it may be a joint.
UNWIND $edges AS row
MATCH (:Profile {sameas_id: row[0]})-[edge:SIMILAR_TO]->(:Profile {sameas_id: row[1]})
SET edge.sameas_doubt = row[2], edge.sameas_joint = row[3],
    edge.sameas_queue = CASE WHEN coalesce(row[2], row[3]) IS NOT NULL THEN $generation END
