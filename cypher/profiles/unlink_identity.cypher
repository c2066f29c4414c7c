// Remove the link to $kb of the identity $id, and give its element id.
MATCH (identity:Identity {sameas_id: $id})
FOREACH (link IN [(identity)-[old:REFERS_TO {sameas_kb: $kb}]->() | old] | DELETE link)
RETURN elementId(identity) AS node
