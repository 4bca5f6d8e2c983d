// Edits that the server has not confirmed. They outlast the tab, in the browser's storage.
import { fetchJson } from "../common/server.js";
import { store, stored, storedUnder, unstore } from "../common/storage.js";

let prefix; // another project may be served on the same port

const keyOf = ({ tab, page, id }) => `${prefix}${tab}/${page}/${id}`;

export function openOutbox(projectKey) {
  prefix = `edits/${projectKey}/`;
}

export const keptEdits = () => storedUnder(prefix).filter(Boolean);
export const keep = (edit) => store(keyOf(edit), edit);

export function discard(edit) {
  if (stored(keyOf(edit))?.number <= edit.number) unstore(keyOf(edit));
}

// The server takes an edit only once, so any tab may send it, and more than once. `project` is the
// path to the project, from a page that is not its own.
export async function deliver(edit, project = "") {
  const { page, id, text, state, revision, tab, number } = edit;
  const saved = await fetchJson("PUT", `${project}pages/${page}/lines/${id}`, { text, state, revision, tab, number });
  discard(edit);
  return saved;
}
