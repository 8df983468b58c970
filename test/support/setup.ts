import fc from "fast-check";

// Property tests are seeded, so that a run can be repeated. `npm run fuzz` sets a time and a fresh seed instead.
const fuzzSeconds = Number(process.env.PIKE_FUZZ_SECONDS ?? 0);
fc.configureGlobal({
  seed: Number(process.env.PIKE_SEED ?? 1),
  ...(fuzzSeconds > 0 && { numRuns: Number.MAX_SAFE_INTEGER, interruptAfterTimeLimit: fuzzSeconds * 1000 }),
});

// A developer's own proxy must not receive the tests' traffic.
for (const name of Object.keys(process.env)) if (/^(https?|all|no)_proxy$/i.test(name)) delete process.env[name];
