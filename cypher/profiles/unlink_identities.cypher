// Remove the links to $kb of the identities under $prefix, and give each one's cluster and element id.
MATCH (identity:Identity) WHERE identity.sameas_id STARTS WITH $prefix
FOREACH (link IN [(identity)-[old:REFERS_TO {sameas_kb: $kb}]->() | old] | DELETE link)
RETURN identity.cluster AS cluster, elementId(identity) AS node
