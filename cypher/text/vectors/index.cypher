// Find a generation's names by their vectors, which have $dimensions numbers.
CREATE VECTOR INDEX {{index}} IF NOT EXISTS FOR (name:{{Name}}) ON name.{{vector}}
OPTIONS {indexConfig: {
  `vector.dimensions`: $dimensions, `vector.similarity_function`: 'cosine', `vector.quantization.enabled`: false,
  `vector.hnsw.ef_construction`: 48
}}
