/** With PIKE_NO_SKIPS set, as in CI, a skipped test fails the run. */
export default class NoSkipsReporter {
  onTestRunEnd(modules) {
    if (!process.env.PIKE_NO_SKIPS) return;
    for (const module of modules) {
      for (const test of module.children.allTests("skipped")) {
        console.error(`Skipped, which PIKE_NO_SKIPS forbids: ${module.relativeModuleId} > ${test.fullName}`);
        process.exitCode = 1;
      }
    }
  }
}
