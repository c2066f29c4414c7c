// Remove the cached answers of $owner, and count them.
MATCH (answer:LLMAnswer {sameas_owner: $owner})
DETACH DELETE answer
RETURN count(*) AS removed
