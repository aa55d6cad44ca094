// Runs as a test file, and leaves in figures.json how long each kind of caught exception takes.
import fs from 'node:fs'

const COUNT = 30_000
const figures = {}
afterAll(() => fs.writeFileSync('figures.json', JSON.stringify(figures)))

function isUrl(text) {
  try {
    return Boolean(new URL(text))
  } catch {
    return false
  }
}

function descend(depth) {
  if (depth === 1) throw new SyntaxError('unexpected end of input')
  return descend(depth - 1) + 1
}

function parses() {
  try {
    return Boolean(descend(30))
  } catch {
    return false
  }
}

test.each(Object.entries({ url: isUrl, deep: parses }))(
  '%s',
  (name, accepts) => {
    const start = performance.now()
    let accepted = 0
    for (let n = 0; n < COUNT; n++) if (accepts(`no address ${n}`)) accepted++
    figures[name] = performance.now() - start
    expect(accepted).toBe(0)
  },
  600_000,
)
