"""All of text linking that talks to the graph, apart from the name lookup."""
