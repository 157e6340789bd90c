/** A host's recorded steps, each whole. */
export function stepsOf({ steps: { times, kinds, kindTexts, changes, data } }) {
  const brief = times.length - changes.length;
  const contexts = new Map();
  return times.map((time, index) => {
    const step = { time, ...JSON.parse(kindTexts[kinds[index]]) };
    if (index < brief) return step;
    contexts.set(step.machine, { ...contexts.get(step.machine), ...JSON.parse(changes[index - brief]) });
    return { ...step, context: contexts.get(step.machine), data: JSON.parse(data[index - brief]) };
  });
}
