// Some $limit entities of the class $node, or of a class just below it.
MATCH (class) WHERE id(class) = $node
MATCH (class)<-[:{{Upward}}*1..2]-(e)
RETURN DISTINCT id(e) AS node LIMIT $limit
