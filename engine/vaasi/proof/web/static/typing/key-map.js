// A table from key sequences to text, in which the longest sequence wins.

const lastLetter = (text) => text.match(/\P{M}\p{M}*$/u)?.[0] ?? "";

export class KeyMap {
  constructor(name, entries) {
    this.name = name;
    this.table = new Map(entries);
    this.longest = Math.max(0, ...entries.map(([keys]) => keys.length));
    // A sequence that begins with a space holds only at the start of a word.
    this.shortestFirst = entries.filter(([keys]) => !keys.startsWith(" ")).sort(([a], [b]) => a.length - b.length);
  }

  convert(keys) {
    let text = "";
    for (let start = 0, length; start < keys.length; start += length) {
      length = Math.min(this.longest, keys.length - start) || 1;
      while (length > 1 && !this.table.has(keys.slice(start, start + length))) length--;
      text += this.table.get(keys.slice(start, start + length)) ?? keys[start];
    }
    return text;
  }

  uses(key) {
    return this.shortestFirst.some(([keys]) => keys.includes(key));
  }

  keysFor(letter) {
    return this.shortestFirst.find(([, text]) => text === letter)?.[0];
  }

  // Returns the end of `before` that a first key may change, and keys that stand for that end.
  // So a vowel's key adds its sign to a consonant that was there already.
  resume(before, key) {
    const letter = lastLetter(before);
    const addsMark = (keys) => {
      const text = this.table.get(keys + key) ?? letter;
      return text !== letter && text.startsWith(letter) && lastLetter(text) === text;
    };
    if (!/\p{L}/u.test(letter)) return { keys: " ", text: "" };
    const [keys] = this.shortestFirst.find(([each, text]) => text === letter || addsMark(each)) ?? [];
    return keys ? { keys, text: letter } : { keys: "", text: "" };
  }
}
