// A question has one cached answer.
CREATE CONSTRAINT sameas_llm_answer_id IF NOT EXISTS FOR (answer:LLMAnswer) REQUIRE answer.sameas_id IS UNIQUE
