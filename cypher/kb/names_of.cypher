// For each of $nodes, all its names, apart from those of disambiguation pages.
UNWIND $nodes AS node
MATCH (e) WHERE id(e) = node AND e:{{Entity}}
RETURN node, [(e)<-[named:NAMES]-() WHERE named.kind <> 'disambiguation' | named.text] AS names
