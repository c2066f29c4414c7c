// The first and the last IRI of the things whose IRIs begin with $prefix, classes and blank nodes aside.
CALL () {
  MATCH (e:{{Entity}}) WHERE e.iri STARTS WITH $prefix AND e.kind IS NULL AND NOT e.iri STARTS WITH '_:'
    AND NOT EXISTS { (e)<-[:{{Subclass}}*1..10]-({kind: 'class'}) }
  RETURN e.iri AS first ORDER BY e.iri LIMIT 1
}
CALL () {
  MATCH (e:{{Entity}}) WHERE e.iri STARTS WITH $prefix AND e.kind IS NULL AND NOT e.iri STARTS WITH '_:'
    AND NOT EXISTS { (e)<-[:{{Subclass}}*1..10]-({kind: 'class'}) }
  RETURN e.iri AS last ORDER BY e.iri DESC LIMIT 1
}
RETURN first, last
