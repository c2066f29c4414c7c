// The cached answers to the questions with these $keys.
UNWIND $keys AS key
MATCH (answer:LLMAnswer {sameas_id: key})
RETURN key, answer.answer AS answer
