// All that the pane asks of Excel. Rows and columns count from the selection's top left cell.

const CELLS_IN_A_TRIP = 2000;

/** The selected cells. One cell stands for the table around it, and whole columns for their used part. */
export function readSelection() {
  return Excel.run(async (context) => {
    const selected = context.workbook.getSelectedRange().load("cellCount");
    await context.sync();
    const range = selected.cellCount === 1 ? selected.getSurroundingRegion() : selected.getUsedRangeOrNullObject(true);
    const sheet = selected.worksheet.load("name");
    range.load("values, formulas, numberFormat, rowIndex, columnIndex");
    await context.sync();
    if (range.isNullObject || range.values.every((row) => row.every((value) => value === ""))) {
      throw new Error("The selection is empty. Select a table with its header, or one cell of it.");
    }
    const rows = range.values.map((row, r) => row.map((value, c) => cellValue(value, range.numberFormat[r][c])));
    return { sheet: sheet.name, top: range.rowIndex, left: range.columnIndex, rows, values: range.values, formulas: range.formulas };
  });
}

/** Excel keeps a date as a number of days, which only its format tells from other numbers. */
function cellValue(value, format) {
  const isDate = typeof value === "number" && /[dy]/i.test(format.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ""));
  const date = isDate && new Date(Date.UTC(1899, 11, 30 + Math.floor(value)));
  return date && !Number.isNaN(date.getTime()) ? date.toISOString().slice(0, 10) : value;
}

/** Call `change` with each cell's range, and the cell. */
function eachCell(selection, cells, change) {
  return Excel.run(async (context) => {
    const sheet = context.workbook.worksheets.getItem(selection.sheet);
    for (const [index, cell] of cells.entries()) {
      change(sheet.getCell(selection.top + cell.row, selection.left + cell.column), cell);
      if (index % CELLS_IN_A_TRIP === CELLS_IN_A_TRIP - 1) await context.sync();
    }
    await context.sync();
  });
}

/** Writing to a cell would replace its formula, even one that shows nothing. */
function withoutFormula(selection, cells) {
  return cells.filter(({ row, column }) => selection.formulas[row][column] === selection.values[row][column]);
}

/** Each cell has `address` and `tip`. Gives how many were linked. */
export async function addLinks(selection, cells) {
  const plain = withoutFormula(selection, cells).filter(({ row, column }) => typeof selection.values[row][column] === "string");
  await eachCell(selection, plain, (range, { row, column, address, tip }) => {
    range.hyperlink = { address, screenTip: tip.slice(0, 255), textToDisplay: selection.values[row][column] };
  });
  return plain.length;
}

/** Each cell has `value`. Gives how many were written. */
export async function writeValues(selection, cells, colour) {
  const plain = withoutFormula(selection, cells);
  await eachCell(selection, plain, (range, { value }) => {
    range.values = [[asTyped(value)]];
    range.format.fill.color = colour;
  });
  return plain.length;
}

/** Excel reads a value as if it were typed. An apostrophe keeps text from becoming a formula, a date or a number. */
function asTyped(value) {
  if (/^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(value)) return Number(value);
  return /^(19|20)\d\d-\d\d-\d\d$/.test(value) ? value : `'${value}`;
}

export function colourCells(selection, cells, colour) {
  return eachCell(selection, cells, (range) => (range.format.fill.color = colour));
}

export function selectCell(selection, cell) {
  return eachCell(selection, [cell], (range) => range.select());
}

export function columnLetters(selection, column) {
  let letters = "";
  for (let rest = selection.left + column + 1; rest > 0; rest = Math.floor((rest - 1) / 26)) {
    letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  }
  return letters;
}

export function cellName(selection, { row, column }) {
  return `${columnLetters(selection, column)}${selection.top + row + 1}`;
}
