// Each of a generation's names as one term, to find those within one edit. No parameters.
CREATE FULLTEXT INDEX {{index}} IF NOT EXISTS FOR (name:{{Name}}) ON EACH [name.key]
OPTIONS {indexConfig: {`fulltext.analyzer`: 'keyword'}}
