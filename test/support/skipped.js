/** A jest reporter that says why tests were skipped; jest itself only counts them. */
export default class {
  onRunComplete(_, { testResults }) {
    const counts = new Map();
    for (const { status, fullName } of testResults.flatMap((file) => file.testResults)) {
      const [, what] = (status === "pending" && /\(needs (.+?)\) /.exec(fullName)) || [];
      if (what) counts.set(what, (counts.get(what) ?? 0) + 1);
    }
    for (const [what, count] of counts) console.error(`Skipped ${count} tests that need ${what}.`);
  }
}
