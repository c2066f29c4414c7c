// Create $cells, each [its column's element id, row, text, confirmed, place, review], and give their ids in order.
UNWIND $cells AS described
MATCH (column) WHERE elementId(column) = described[0]
CREATE (column)-[:HAS_CELL]->(cell:Cell {
  text: described[2], row: described[1], confirmed: described[3], sameas_place: described[4], review: described[5]
})
RETURN collect(elementId(cell)) AS cells
