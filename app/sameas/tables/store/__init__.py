"""All of table annotation that talks to the graph, apart from the shared lookup and facts."""
