"""From files to a stored knowledge base. `pipeline.py` has the steps."""
