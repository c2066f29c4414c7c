// File each of $terms ([key, block]) under its block, and pair it with up to $most others:
// those of that block, the one that is its acronym, and those whose acronym it is.
CALL () {
  UNWIND $terms AS row
  MATCH (term:Term {sameas_id: row[0]})
  SET term.sameas_block = row[1]
}
UNWIND $terms AS row
MATCH (term:Term {sameas_id: row[0]})
CALL (term, row) {
  MATCH (other:Term {sameas_block: row[1]}) WHERE row[1] <> '' AND other <> term
  RETURN other LIMIT $most
  UNION
  MATCH (other:Term {sameas_acronym: row[0]})
  RETURN other LIMIT $most
  UNION
  MATCH (other:Term {sameas_id: term.sameas_acronym})
  RETURN other
}
RETURN term.sameas_id AS one, other.sameas_id AS other
