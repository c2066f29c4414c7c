// Profiles by their blocking keys and search terms, which Python has made into plain tokens. No parameters.
CREATE FULLTEXT INDEX sameas_profile_terms IF NOT EXISTS FOR (node:Profile) ON EACH [node.sameas_keys, node.sameas_words]
OPTIONS {indexConfig: {`fulltext.analyzer`: 'whitespace'}}
