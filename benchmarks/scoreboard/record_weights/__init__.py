"""Fitting the general model of records, and generated collections with what the real sets have too little of."""
