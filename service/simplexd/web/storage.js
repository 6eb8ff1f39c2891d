// What this browser keeps: typed drafts for good, and a tab's state and large file for its reloads.
// Storage may be full or switched off, and the page then works without it.

const MOST_DRAFTS = 50;
const DRAFTS = "simplexd.drafts";
const TAB = "simplexd.tab";

/** @param {"localStorage" | "sessionStorage"} area */
function read(area, key) {
  try {
    return JSON.parse(window[area].getItem(key));
  } catch {
    return null;
  }
}

/** @param {"localStorage" | "sessionStorage"} area */
function write(area, key, value) {
  try {
    window[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

export const tab = read("sessionStorage", TAB) ?? {};

export const remember = (changes) => write("sessionStorage", TAB, Object.assign(tab, changes));

// Each is { id, text }, the latest first.
export const drafts = () => read("localStorage", DRAFTS) ?? [];

// Stores an edit of the draft `before`, and returns the draft, or null if it cannot be stored.
// One that another tab has changed meanwhile is left as it is, and this text becomes a new one.
export function saveDraft(before, text) {
  const isOurs = ({ id, text: stored }) => id === before?.id && stored === before.text;
  const all = drafts();
  const draft = { id: all.some(isOurs) ? before.id : newId(), text };
  const others = all.filter((each) => !isOurs(each) && (before || each.text !== text));
  const kept = [...(text.trim() ? [draft] : []), ...others].slice(0, MOST_DRAFTS);
  return write("localStorage", DRAFTS, kept) ? draft : null;
}

function withFiles(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("simplexd");
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", mode);
      const request = act(transaction.objectStore("files"));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => null);
}

// Only the latest large file is kept. It is copied, since the one on disk may change or go.
export async function saveFile(id, file) {
  const copy = new File([await file.arrayBuffer()], file.name);
  return withFiles("readwrite", (files) => (files.clear(), files.put(copy, id)));
}

export const savedFile = (id) => withFiles("readonly", (files) => files.get(id));
