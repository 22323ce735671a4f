import Sequencer from "@jest/test-sequencer";

const isSystem = ({ path }) => Number(/test[\\/]system[\\/]/.test(path));

/** With no timings, jest starts the largest files first. The system suites are small and slow, and would run alone at the end. */
export default class extends Sequencer {
  async sort(tests) {
    return (await super.sort(tests)).toSorted((a, b) => isSystem(b) - isSystem(a));
  }
}
