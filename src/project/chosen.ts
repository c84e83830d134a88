// Where only some labels are analysed, no change of a label takes a call out of the analysis, or brings others in.
import { chosenTest, type Project } from './project.js';

export function chooseLabels(project: Project, labels: readonly string[]): Project {
  const calls = project.calls.map((call) => (call.stillChosen ? { ...call, stillChosen: undefined } : call));
  return { ...project, labels, calls };
}

/** A chosen call's new label is chosen too. If calls outside the analysis have that label, the call stays by itself. */
export function keepChosen(before: Project, after: Project): Project {
  if (after.labels.length === 0) return after;
  const was = new Set(before.calls.filter(chosenTest(before)).map(({ id }) => id));
  const isChosen = chosenTest(after);
  const outside = after.calls.filter((call) => !isChosen(call));
  const strays = new Set(outside.filter(({ id }) => was.has(id)));
  if (strays.size === 0) return after;
  const shared = new Set(outside.filter((call) => !strays.has(call)).map(({ label }) => label));
  const calls = after.calls.map((call) =>
    strays.has(call) && shared.has(call.label) ? { ...call, stillChosen: true } : call,
  );
  const given = [...strays].map(({ label }) => label).filter((label) => !shared.has(label));
  const used = new Set(calls.map(({ label }) => label));
  const labels = [...new Set([...after.labels, ...given])].filter((label) => used.has(label));
  // An empty choice would mean every call.
  return { ...after, calls, labels: labels.length > 0 ? labels : after.labels };
}
