// A document is also found by its id, which need not be unique. No parameters.
CREATE INDEX sameas_document_name IF NOT EXISTS FOR (document:Document) ON (document.sameas_name)
