// Turning hits into changes of lines. A hit that goes on in the next line keeps its break.

const lettersOf = (text) => text.match(/\P{M}\p{M}*/gu) ?? [];

// Returns what is to stand before a line's end and what after it, in place of `head` and `tail`.
export function brokenLike(text, head, tail, isSpaced) {
  if (isSpaced) {
    const [words, count] = [text.split(" "), head.split(" ").length];
    return [words.slice(0, count).join(" "), words.slice(count).join(" ")];
  }
  const letters = lettersOf(text);
  const wanted = !text.startsWith(head) && text.endsWith(tail) ? letters.length - lettersOf(tail).length : lettersOf(head).length;
  const cut = Math.max(1, Math.min(wanted, letters.length - 1));
  return [letters.slice(0, cut).join(""), letters.slice(cut).join("")];
}

// Returns the stretches of lines that a hit covers, each with the text that is to replace it.
export function stretchesOf(hit, text) {
  if (!hit.rest) return [{ ...hit, text }];
  const [head, tail] = brokenLike(text, hit.parts[1], hit.rest.parts[1], hit.isSpaced);
  const [before, old, hyphen] = hit.parts;
  const first = tail ? hit : { ...hit, parts: [before, old + hyphen, ""] }; // nothing is broken now
  return [{ ...first, text: head }, { ...hit.rest, text: tail }];
}

// Returns the old and new text of each line that has one of the hits.
export function plannedChanges(hits, text) {
  const byLine = Map.groupBy(hits.flatMap((hit) => stretchesOf(hit, text)), ({ page, line }) => `${page}/${line}`);
  return [...byLine.values()].map((own) => {
    const [{ page, line, parts }] = own;
    const replaceOne = (whole, { parts: [before, old], text: added }) => before + added + whole.slice(before.length + old.length);
    return { page, line, old: parts.join(""), new: own.reduceRight(replaceOne, parts.join("")) };
  });
}
