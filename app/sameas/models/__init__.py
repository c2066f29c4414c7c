"""The models that the jobs share: sentence embeddings and a large language model."""
