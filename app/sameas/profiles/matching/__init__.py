"""From profiles to scored pairs and clusters. Nothing here touches the graph."""
