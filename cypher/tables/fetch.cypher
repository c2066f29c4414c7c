// The table $key, with its annotations for $kb.
MATCH (table:Table {sameas_id: $key})
WITH table, COLLECT { MATCH (table)-[:HAS_COLUMN]->(column {kb: $kb}) RETURN column ORDER BY column.index } AS columns
RETURN table.name AS name, table.source AS source, [c IN columns WHERE c.subject | c.index][0] AS subject,
  COLLECT {
    UNWIND columns AS column
    OPTIONAL MATCH (column)-[link:REFERS_TO]->(type)
    RETURN column {
      .index, .header, .kind, .holds_entities, type: type.iri, type_name: type.name, type_score: coalesce(link.score, 0.0)
    }
  } AS columns,
  COLLECT {
    UNWIND columns AS column
    MATCH (column)-[relation:RELATES_TO]->(object)
    RETURN relation {.predicate, .name, .score, subject: column.index, object: object.index}
    ORDER BY column.index, object.index
  } AS relations,
  COLLECT {
    UNWIND columns AS column
    MATCH (column)-[:HAS_CELL]->(cell)
    OPTIONAL MATCH (cell)-[link:REFERS_TO]->(entity)
    RETURN cell {
      .row, .text, .confirmed, .review, column: column.index,
      entity: entity.iri, name: entity.name, score: coalesce(link.score, 0.0)
    }
    ORDER BY cell.row, column.index
  } AS cells
