// A document is found by its key. No parameters.
CREATE CONSTRAINT sameas_document IF NOT EXISTS FOR (document:Document) REQUIRE document.sameas_id IS UNIQUE
