"""Annotating the cells, columns and column pairs of tables (LinkingPark). `pipeline.py` has the steps."""
