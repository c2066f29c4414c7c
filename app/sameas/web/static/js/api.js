// Calls to the REST API.

import { clearErrors, fill, h, notify } from "./dom.js";

/** The server's address, with the token if this page was opened with one. */
export const BASE = new URL("../../", import.meta.url).href;
const POLL_SECONDS = 0.4;
/** The server's own limit. It is checked here too, since a browser sends a whole file before it reads the answer. */
export const MOST_MEGABYTES = 64;

export function query(parameters) {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== "");
  return new URLSearchParams(given.flatMap(([name, value]) => [value].flat().map((one) => [name, one]))).toString();
}

/** A route with a user's name in it, as in at`tables/${name}`. */
export function at(parts, ...names) {
  return String.raw(parts, ...names.map(encodeURIComponent));
}

async function request(method, route, parameters = {}, body = undefined) {
  const isJson = body !== undefined && !(body instanceof FormData);
  const options = isJson ? { body: JSON.stringify(body), headers: { "Content-Type": "application/json" } } : { body };
  const response = await fetch(`${BASE}api/${route}?${query(parameters)}`, { method, ...options }).catch(() => {
    const cause = body instanceof FormData ? ", or the file has changed and must be chosen again" : "";
    throw new Error(`The server does not answer${cause}. Is \`sameas serve\` still running?`);
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({ message: `The server answered ${response.status}.` }));
  throw Object.assign(new Error(problem.message), { kind: problem.error });
}

export async function send(method, route, parameters, body) {
  if (method !== "GET") clearErrors();
  const response = await request(method, route, parameters, body);
  return response.status === 204 ? null : response.json();
}

export function get(route, parameters) {
  return send("GET", route, parameters);
}

export function form(files, lists = []) {
  const megabytes = [...files, ...lists].reduce((sum, { size }) => sum + size, 0) / 1e6;
  if (megabytes > MOST_MEGABYTES) {
    throw new Error(`That is ${Math.ceil(megabytes)} MB, and an upload may have ${MOST_MEGABYTES} MB. The \`sameas\` command takes any size.`);
  }
  const data = new FormData();
  for (const file of files) data.append("file", file);
  for (const file of lists) data.append("list", file);
  return data;
}

/** Post long work as a job, showing its progress, and give its result. `isQuiet` is for pages that show its notes. */
export async function work(route, parameters, body, isQuiet = false) {
  return (await finished(route, parameters, body, isQuiet)).json();
}

export async function download(route, parameters, body) {
  const response = await finished(route, parameters, body, true);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function finished(route, parameters, body, isQuiet) {
  let job = await send("POST", route, { ...parameters, background: true }, body);
  const [label, bar] = [h(".grow"), h("progress", { "aria-label": "Progress" })];
  const cancel = h("button.small", { onclick: () => send("DELETE", `jobs/${job.id}`) }, "Cancel");
  const notice = h(".notice", { role: "status" }, label, bar, cancel);
  try {
    for (;;) {
      job = await get(`jobs/${job.id}`, { wait: POLL_SECONDS });
      if (job.state !== "waiting" && job.state !== "running") break;
      fill(label, job.progress?.label ?? (job.state === "waiting" ? "Waiting for other work" : "Working"));
      if (job.progress?.total && job.progress.done) bar.value = job.progress.done / job.progress.total;
      else bar.removeAttribute("value");
      if (!notice.isConnected) document.getElementById("notices").append(notice);
    }
  } finally {
    notice.remove();
  }
  if (job.state === "cancelled") {
    notify("Cancelled.");
    throw new DOMException("The job was cancelled.", "AbortError");
  }
  for (const message of isQuiet ? [] : job.messages.slice(0, 3)) notify(message);
  return request("GET", `jobs/${job.id}/result`);
}
