// The steps to undo and redo. Each has a value `before` and `after`, and `change(from, to)`.

const PAUSE_MILLISECONDS = 1000; // typing with no such pause is undone in one step
const done = [];
const undone = [];

// Steps that have the same `typingIn` may be merged.
export function record(step) {
  const [last, time] = [done.at(-1), Date.now()];
  const goesOn = step.typingIn && step.typingIn === last?.typingIn && time - last.time < PAUSE_MILLISECONDS;
  const { before } = goesOn ? done.pop() : step;
  done.push({ ...step, before, time });
  undone.length = 0;
}

// A step that is refused is dropped. One that cannot be tried now stays.
export async function takeStep(isRedo) {
  const [from, to] = isRedo ? [undone, done] : [done, undone];
  const step = from.pop();
  if (!step) return;
  try {
    await (isRedo ? step.change(step.before, step.after) : step.change(step.after, step.before));
    to.push({ ...step, typingIn: undefined });
  } catch (error) {
    if (error.isUnreachable || error.isPassing) from.push(step);
    throw error;
  }
}
