// A reload finds all links to its knowledge base. No parameters.
CREATE INDEX sameas_link_kb IF NOT EXISTS FOR ()-[link:REFERS_TO]-() ON (link.sameas_kb)
