// The browser's own storage, which a user may have turned off or filled.

function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

export const stored = (key) => attempt(() => JSON.parse(localStorage.getItem(key)), null);
export const store = (key, value) => attempt(() => localStorage.setItem(key, JSON.stringify(value)) ?? true, false);
export const unstore = (key) => attempt(() => localStorage.removeItem(key));
export const storedUnder = (prefix) => attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(prefix)).map(stored);
