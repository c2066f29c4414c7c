"""All that papers ask of the graph."""
