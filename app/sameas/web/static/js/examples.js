// One-click examples. Each uploads small made-up files, as a user would.

import { BASE, form, get, work } from "./api.js";
import { go } from "./routes.js";

const KB = "example-places";

async function files(...names) {
  const fetched = async (name) => new File([await (await fetch(`${BASE}static/examples/${name}`)).blob()], `example-${name}`);
  return Promise.all(names.map(fetched));
}

export async function matchExample() {
  const [invoices, suppliers] = await files("invoices.csv", "suppliers.csv");
  const { table, kb } = await work("match", {}, form([invoices], [suppliers]), true);
  await go("match", { kb, table });
}

export async function duplicatesExample() {
  const { collection } = await work("profiles/resolve", { collection: "example" }, form(await files("shop.csv", "newsletter.csv")), true);
  await go("profiles", { collection });
}

async function places() {
  if (!(await get("kbs")).some(({ name }) => name === KB)) await work("kbs", {}, form(await files("places.csv")), true);
  return KB;
}

export async function tableExample() {
  const kb = await places();
  const { table } = await work("sheets", { kb }, form(await files("towns.csv")), true);
  await go("tables", { kb, table });
}

export async function tagExample() {
  const kb = await places();
  const [{ key }] = await work("text/files", { kb }, form(await files("rodeo.txt")), true);
  await go("text", { kb, document: key });
}

export async function papersExample() {
  const [{ id }] = await work("papers", {}, form(await files("tides.md", "floods.md")), true);
  await go("papers", { paper: id });
}
