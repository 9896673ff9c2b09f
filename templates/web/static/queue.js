// Entries are kept on the device first and sent afterwards, each under an id of its own, so that neither a lost
// signal nor a retry loses or repeats one. Nothing here needs HTTPS.

/** @typedef {{taken: number, required: number | null}} Counts */

/**
 * @typedef {object} Entry
 * @property {string} id
 * @property {string} owner The project and the user that made it. No one else's session sends it.
 * @property {string} subject
 * @property {string} title
 * @property {string} url
 * @property {string | ArrayBuffer} body
 * @property {string} [refusal] Why the server will not have it.
 * @property {number} [key] Its place in the queue.
 */

/**
 * @typedef {object} Answer
 * @property {string[]} lines
 * @property {string | null} [status]
 * @property {({id: string, status: string, spot?: Counts} & Counts)[]} [checks]
 */

const RETRY_MS = 5000;
const PATIENCE_MS = { row: 20_000, file: 600_000 };
const { project, user } = document.body.dataset;
const owner = `${project}/${user}`;

/** Fires `change` when the queue does, and `sent` with an entry and its answer. */
export const events = new EventTarget();
export const state = { signedOut: false };

/** @type {Promise<IDBDatabase>} */
const database = new Promise((resolve, reject) => {
  const opening = indexedDB.open("uhpc-qc", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore("entries", { keyPath: "key", autoIncrement: true });
  opening.onsuccess = () => resolve(opening.result);
  opening.onerror = () => reject(opening.error);
});

/**
 * Resolves once the change is on the disk.
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} work
 * @returns {Promise<T>}
 */
async function stored(work) {
  const transaction = (await database).transaction("entries", "readwrite", { durability: "strict" });
  const request = work(transaction.objectStore("entries"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** @returns {string} */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** @returns {Promise<Entry[]>} This user's entries, the oldest first. */
export async function entries() {
  /** @type {Entry[]} */
  const all = await stored((store) => store.getAll());
  return all.filter((entry) => entry.owner === owner);
}

/**
 * Adds an entry, or puts a refused one back in the queue.
 * @param {Omit<Entry, "owner">} entry
 * @returns {Promise<void>}
 */
export async function keep(entry) {
  await stored((store) => store.put({ ...entry, owner, refusal: undefined }));
  events.dispatchEvent(new Event("change"));
  void flush();
}

/**
 * @param {Entry} entry
 * @returns {Promise<void>}
 */
export async function discard(entry) {
  await stored((store) => store.delete(entry.key ?? 0));
  events.dispatchEvent(new Event("change"));
}

/**
 * @param {string} url
 * @param {RequestInit} options
 * @param {number} patience
 * @returns {Promise<Response>}
 */
function ask(url, options, patience) {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), patience);
  return fetch(url, { ...options, signal: controller.signal });
}

/** @returns {Promise<string | null>} The session's token, if it is still this user's session. */
export async function token() {
  const response = await ask("/queue/session", {}, PATIENCE_MS.row);
  const session = response.ok ? await response.json() : null;
  state.signedOut = response.status === 401 || (session !== null && session.user !== user);
  return session?.user === user ? session.csrf : null;
}

/**
 * An entry leaves the queue only on the server's own word that it has it.
 * @param {Entry} entry
 * @param {string} csrf
 * @returns {Promise<boolean>} Whether to go on to the next.
 */
async function send(entry, csrf) {
  const patience = typeof entry.body === "string" ? PATIENCE_MS.row : PATIENCE_MS.file;
  const response = await ask(entry.url, { method: "POST", headers: { "x-csrf": csrf }, body: entry.body }, patience);
  const answer = await response.json();
  if (response.ok && Array.isArray(answer.lines)) {
    await stored((store) => store.delete(entry.key ?? 0));
    events.dispatchEvent(new CustomEvent("sent", { detail: { entry, answer } }));
  } else if ([403, 413, 422].includes(response.status)) {
    await stored((store) => store.put({ ...entry, refusal: answer.error }));
  } else {
    return false;
  }
  return true;
}

let flushing = false;

/** @returns {Promise<void>} Sends what waits, in order, until the signal or the session fails. */
export async function flush() {
  if (flushing) return;
  flushing = true;
  try {
    let csrf = null;
    for (let next; (next = (await entries()).find((entry) => entry.refusal === undefined));) {
      csrf ??= await token();
      if (csrf === null || !(await send(next, csrf))) break;
      events.dispatchEvent(new Event("change"));
    }
  } catch {
    // No signal. Everything is still in the queue, for the next try.
  } finally {
    flushing = false;
    events.dispatchEvent(new Event("change"));
  }
}

/** @returns {void} */
export function start() {
  addEventListener("online", flush);
  setInterval(flush, RETRY_MS);
  void flush();
}
