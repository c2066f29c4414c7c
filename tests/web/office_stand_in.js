// The part of Office.js that the pane uses, on the sheet in `window.sheet`. Like the real one, it lets a property be
// read only after load() and sync(), applies writes at sync(), and reads a written value as if it were typed.

window.Office = { onReady: async () => ({ host: "Excel" }) };

window.Excel = {
  async run(work) {
    const queue = [];
    const cell = (row, column) => (sheet.cells[`${row} ${column}`] ??= { value: "" });

    function proxy(readers, members = {}) {
      const loaded = {};
      const object = Object.assign({}, members);
      object.load = (names) => {
        queue.push(() => names.split(/,\s*/).forEach((name) => (loaded[name] = readers[name]())));
        return object;
      };
      for (const name of Object.keys(readers)) {
        const get = () => {
          if (!(name in loaded)) throw new Error(`The property '${name}' is not available. Call load and sync first.`);
          return loaded[name];
        };
        Object.defineProperty(object, name, { get });
      }
      return object;
    }

    function range({ top, left, height, width }) {
      const grid = (read) => () => Array.from({ length: height }, (_, r) => Array.from({ length: width }, (_, c) => read(cell(top + r, left + c))));
      const readers = {
        cellCount: () => height * width,
        rowIndex: () => top,
        columnIndex: () => left,
        values: grid(({ value }) => value),
        formulas: grid(({ value, formula }) => formula ?? value),
        numberFormat: grid(({ format }) => format ?? "General"),
      };
      const used = () => range(sheet.used);
      return proxy(readers, { worksheet: proxy({ name: () => sheet.name }), getSurroundingRegion: used, getUsedRangeOrNullObject: used });
    }

    function typed(value) {
      if (typeof value !== "string") return { value };
      return value.startsWith("=") ? { formula: value } : { value: value.replace(/^'/, "") };
    }

    function getCell(row, column) {
      const write = (changes) => queue.push(() => Object.assign(cell(row, column), changes));
      return {
        set values([[value]]) { write({ formula: undefined, ...typed(value) }); },
        set hyperlink({ address, textToDisplay }) { write({ formula: undefined, value: textToDisplay, address }); },
        format: { fill: { set color(colour) { write({ colour }); } } },
        select: () => queue.push(() => (sheet.selected = { top: row, left: column, height: 1, width: 1 })),
      };
    }

    const getItem = (name) => (name === sheet.name ? { getCell } : null);
    const workbook = { getSelectedRange: () => range(sheet.selected), worksheets: { getItem } };
    return work({ workbook, sync: async () => queue.splice(0).forEach((step) => step()) });
  },
};
