// The best $limit cells of tables that refer to the entity $iri, and how many there are.
MATCH (e:{{Entity}} {iri: $iri})
MATCH (e)<-[link:REFERS_TO]-(cell:Cell)<-[:HAS_CELL]-(column)<-[:HAS_COLUMN]-(table:Table)
WHERE link.sameas_kb IS NOT NULL
WITH link, cell, column, table ORDER BY link.score DESC, table.sameas_id, cell.row, column.index
RETURN count(*) AS total, collect(link {
  .score, .method, .confirmed, source: table.name, key: table.sameas_id, text: cell.text,
  place: 'row ' + cell.row + ', column ' + column.index, context: column.name
})[..$limit] AS references
