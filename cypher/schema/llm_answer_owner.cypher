// Cached answers are removed with the paper or collection for which they were asked.
CREATE INDEX sameas_llm_answer_owner IF NOT EXISTS FOR (answer:LLMAnswer) ON (answer.sameas_owner)
