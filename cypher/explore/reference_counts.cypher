// How many links end at each of $nodes.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node
RETURN node, COUNT { (e)<-[:REFERS_TO]-() } AS links
