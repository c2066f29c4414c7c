// Give $parents, each as [node, number], the numbers by which the path index names them.
UNWIND $parents AS parent
MATCH (e) WHERE id(e) = parent[0]
SET e.sameas_number = parent[1]
REMOVE e.sameas_ancestors
