/** Runs the suites in turns, and returns each one's wall time in every round. */
export async function raceSuites(suites, rounds) {
  const entries = Object.entries(suites)
  const times = Object.fromEntries(entries.map(([name]) => [name, []]))
  // Jest's first round fills its cache, and is not counted.
  for (let round = entries[0][1].host.runner === 'jest' ? 0 : 1; round <= rounds; round++) {
    for (const [name, suite] of round % 2 ? entries : entries.toReversed()) {
      const start = performance.now()
      const { code, output } = await suite.test()
      if (code !== 0) throw new Error(output)
      if (round > 0) times[name].push(performance.now() - start)
    }
  }
  return times
}
