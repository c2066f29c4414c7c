"""A table with its links and their candidates, whole: what the workbench shows and a report tells of."""
