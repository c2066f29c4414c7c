"""The steps that need judgement, by rules or by an LLM."""
