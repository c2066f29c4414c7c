// Those of $nodes whose description has been embedded, each as [node, vector].
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node AND e:{{Entity}} AND e.{{vector}} IS NOT NULL
RETURN collect([node, e.{{vector}}]) AS found
