// Undo and redo, of typing, accepting, deleting and drawing alike.

const PAUSE_MILLISECONDS = 1000; // typing with no such pause is undone in one step
const done = [];
const undone = [];

export function record(line, before, isTyping) {
  const step = { page: line.page, id: line.id, before, after: line.value, isTyping, time: Date.now() };
  const last = done.at(-1);
  const goesOn = isTyping && last?.isTyping && last.page === step.page && last.id === step.id;
  if (goesOn && step.time - last.time < PAUSE_MILLISECONDS) step.before = done.pop().before;
  done.push(step);
  undone.length = 0;
}

// Returns the step to take: its page and line, and the values to go `from` and `to`.
export function takeStep(isRedo) {
  const step = (isRedo ? undone : done).pop();
  if (!step) return undefined;
  (isRedo ? done : undone).push({ ...step, isTyping: false });
  const [from, to] = isRedo ? [step.before, step.after] : [step.after, step.before];
  return { page: step.page, id: step.id, from, to };
}
