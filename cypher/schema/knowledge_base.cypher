// A knowledge base is found by its name. No parameters.
CREATE CONSTRAINT sameas_knowledge_base IF NOT EXISTS FOR (kb:KnowledgeBase) REQUIRE kb.sameas_id IS UNIQUE
