"""Tables whose columns have names and whose values have types: data frames, Parquet and databases."""
