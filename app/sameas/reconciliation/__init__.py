"""Reconciliation: single cells with the type and the properties that their owner states, as OpenRefine asks."""
