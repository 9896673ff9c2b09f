// The inspector's page: each form becomes an entry in the queue, and shows the server's finding when it comes.

import { make, the } from "./dom.js";
import * as queue from "./queue.js";

/** @typedef {import("./queue.js").Entry} Entry */
/** @typedef {import("./queue.js").Answer} Answer */

/** @type {Map<string, HTMLElement>} The line under its form for each entry made on this page. */
const lines = new Map();
let lastSecond = 0;

/**
 * @param {string} name
 * @returns {string}
 */
function word(name) {
  const words = /** @type {HTMLTemplateElement} */ (the("#words")).content;
  return the(`[data-word="${name}"]`, words).textContent ?? "";
}

/**
 * @param {HTMLElement} line
 * @param {string} title
 * @param {string} status
 * @param {string} label
 * @param {string[]} details
 * @returns {HTMLElement}
 */
function show(line, title, status, label, details) {
  const heading = make("div", "heading", make("b", "", title), make("span", `badge ${status}`, label));
  line.className = status;
  line.replaceChildren(heading, ...details.map((text) => make("p", "lines", text)));
  return line;
}

/** @returns {string} The time of observation. Two readings never share a second, or they would count as given together. */
function now() {
  lastSecond = Math.max(lastSecond + 1, Math.floor(Date.now() / 1000));
  return new Date(lastSecond * 1000).toISOString();
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLButtonElement | null} choice
 * @returns {Record<string, string | string[]>}
 */
function cells(form, choice) {
  const data = new FormData(form);
  /** @type {Record<string, string | string[]>} */
  const row = {};
  for (const name of new Set(data.keys())) {
    const values = data.getAll(name).map((value) => String(value).trim());
    const isTime = name.endsWith("_at") && values[0] !== "";
    if (values.length > 1) row[name] = values;
    else if (values[0] !== "") row[name] = isTime ? new Date(values[0]).toISOString() : values[0];
  }
  if (choice) row.value = choice.value;
  return row;
}

/**
 * Clears what was sent, keeps what the next reading shares, and counts the location on.
 * @param {HTMLFormElement} form
 * @returns {void}
 */
function readyForNext(form) {
  const kept = ["location", "batch", "out_of", "design", "sensor", "shift", "volume_m3", "deliveries"];
  for (const input of form.querySelectorAll("input")) {
    if (input.type === "hidden") continue;
    if (input.type === "checkbox") input.checked = false;
    else if (!kept.includes(input.name) || (input.name === "batch" && form.dataset.kind === "batches"))
      input.value = "";
    else if (input.name === "location" && form.dataset.paired === undefined) {
      input.value = input.value.replace(/\d+$/, (digits) => String(Number(digits) + 1).padStart(digits.length, "0"));
    }
  }
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLButtonElement | null} choice
 * @param {string} subject
 * @returns {Promise<(Omit<Entry, "owner"> & {shown: string}) | null>}
 */
async function entryOf(form, choice, subject) {
  const { kind, title } = form.dataset;
  const id = queue.newId();
  const file = form.querySelector("input[type=file]");
  if (file instanceof HTMLInputElement && file.files?.[0]) {
    const { name } = file.files[0];
    const query = new URLSearchParams({ id, subject, name });
    const data = new FormData(form);
    for (const field of ["note", "kind", "stage", "record"]) query.set(field, String(data.get(field)));
    const body = await file.files[0].arrayBuffer();
    return { id, subject, shown: name, title: `${title} ${name}`, url: `/queue/file?${query}`, body };
  }
  const row = cells(form, choice);
  if (kind === "measurements" && row.value === undefined) return null;
  const typed = Object.entries({ ...row, value: choice?.textContent ?? row.value }).filter(
    ([name]) => !["item", "party", "inspector"].includes(name),
  );
  const shown = typed
    .flatMap(([name, value]) => (name.endsWith("_at") ? [] : (value ?? [])))
    .filter(Boolean)
    .join(" · ");
  const about = kind === "measurements" ? { subject } : { lot: subject };
  const observed = kind === "measurements" || kind === "curing" ? { at: now() } : {};
  const body = JSON.stringify({ id, ...about, ...row, ...observed });
  return { id, subject, shown, title: `${title} ${shown}`, url: `/queue/row?kind=${kind}`, body };
}

/**
 * @param {SubmitEvent} event
 * @param {string} subject
 * @returns {Promise<void>}
 */
async function submit(event, subject) {
  event.preventDefault();
  const form = /** @type {HTMLFormElement} */ (event.target);
  const choice = event.submitter instanceof HTMLButtonElement && event.submitter.name ? event.submitter : null;
  if (choice?.value === "yes" && form.querySelector("input[type=checkbox]:not(:checked)")) return alert(word("untick"));
  if (form.dataset.saving) return;
  form.dataset.saving = "yes";
  const line = make("li", "");
  try {
    const entry = await entryOf(form, choice, subject);
    if (entry === null) return;
    line.dataset.shown = entry.shown;
    lines.set(entry.id, show(line, entry.shown, "warn", word("waiting"), []));
    await queue.keep(entry);
    the(".entries", form).prepend(line);
    readyForNext(form);
  } catch {
    alert(word("unsaved"));
  } finally {
    delete form.dataset.saving;
  }
}

/**
 * @param {{entry: Entry, answer: Answer}} sent
 * @param {string} subject
 * @returns {void}
 */
function answered({ entry, answer }, subject) {
  const status = answer.status ?? "pass";
  const label = word(["pass", "fail"].includes(answer.status ?? "") ? `point-${status}` : (answer.status ?? "sent"));
  const line = lines.get(entry.id);
  // The finding of an entry that waited through a reload is still shown.
  if (line) show(line, line.dataset.shown ?? "", status, label, answer.lines);
  else
    the("#arrived").prepend(
      show(make("li", ""), `${entry.subject} ${entry.title}`, status, label, status === "pass" ? [] : answer.lines),
    );
  for (const check of entry.subject === subject ? (answer.checks ?? []) : []) {
    const isSpot = the("#record").dataset.spot !== undefined;
    const { taken, required } = isSpot ? (check.spot ?? { taken: 0, required: 0 }) : check;
    const counts = required === 0 ? String(taken) : `${taken}/${required ?? "?"}`;
    document.querySelectorAll(`[data-taken="${check.id}"]`).forEach((cell) => cell.replaceChildren(counts));
    const badge = () => make("span", `badge ${check.status}`, word(check.status));
    document.querySelectorAll(`[data-status="${check.id}"]`).forEach((cell) => cell.replaceChildren(badge()));
  }
}

/**
 * @param {Entry} entry
 * @returns {HTMLElement}
 */
function unsentLine(entry) {
  const title = `${entry.subject} ${entry.title}`;
  if (entry.refusal === undefined) return show(make("li", ""), title, "warn", word("waiting"), []);
  const [retry, discard] = [make("button", "", word("retry")), make("button", "", word("discard"))];
  retry.onclick = () => queue.keep(entry);
  discard.onclick = () => confirm(word("sure")) && queue.discard(entry);
  const line = show(make("li", ""), title, "fail", word("refused"), [entry.refusal]);
  line.append(make("div", "actions", retry, discard));
  return line;
}

/** @returns {Promise<void>} Lists what is refused, and what waits without a line under its own form. */
async function listUnsent() {
  const all = await queue.entries();
  for (const { id, refusal } of all) {
    const line = lines.get(id);
    if (line && refusal !== undefined) show(line, line.dataset.shown ?? "", "fail", word("refused"), [refusal]);
  }
  const listed = all.filter((entry) => entry.refusal !== undefined || !lines.has(entry.id));
  const section = the("#unsent");
  const shown = JSON.stringify(listed.map((entry) => [entry.id, entry.refusal]));
  if (section.dataset.shown !== shown) the(".entries", section).replaceChildren(...listed.map(unsentLine));
  section.dataset.shown = shown;
  section.hidden = listed.length === 0;
}

/** @returns {void} */
export function start() {
  const page = the("#record");
  const subject = page.dataset.subject ?? "";
  page.addEventListener("submit", (event) => submit(event, subject));
  for (const button of page.querySelectorAll("[data-sign]")) {
    const input = /** @type {HTMLInputElement} */ (button.nextElementSibling);
    button.addEventListener(
      "click",
      () => (input.value = input.value.startsWith("-") ? input.value.slice(1) : `-${input.value}`),
    );
  }
  // The keypad stays up from one reading to the next.
  page
    .querySelectorAll(".keypad button")
    .forEach((button) => button.addEventListener("mousedown", (event) => event.preventDefault()));
  queue.events.addEventListener("sent", (event) => answered(/** @type {CustomEvent} */ (event).detail, subject));
  queue.events.addEventListener("change", listUnsent);
}
