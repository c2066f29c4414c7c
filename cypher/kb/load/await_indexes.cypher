// Wait, for a day at most, until the $indexes can be used.
UNWIND $indexes AS index
CALL db.awaitIndex(index, 86400)
RETURN count(*) AS ready
