// The nodes of a generation's parents and categories. No parameters.
MATCH (e:{{Entity}}) WHERE EXISTS { (e)<-[:{{Up}}]-() }
RETURN collect(id(e)) AS nodes
