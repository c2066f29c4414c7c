// BM25 over the words and the trigrams of a generation's names, which are folded already. No parameters.
CREATE FULLTEXT INDEX {{index}} IF NOT EXISTS FOR (name:{{Name}}) ON EACH [name.key, name.grams]
OPTIONS {indexConfig: {`fulltext.analyzer`: 'whitespace'}}
