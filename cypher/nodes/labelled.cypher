// The nodes with one label. No parameters.
MATCH (node:{{Label}})
RETURN collect(elementId(node)) AS elements
