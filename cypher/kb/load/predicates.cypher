// Create a node for each of $predicates of $kb. It tells which IRI a relationship type or property stands for.
UNWIND $predicates AS predicate
CREATE (p:Predicate:{{Predicate}} {kb: $kb})
SET p += predicate
