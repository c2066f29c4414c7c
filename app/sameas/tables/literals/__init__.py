"""Numbers, dates and units in cells."""
