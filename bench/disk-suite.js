// One file of a suite for a command line tool, which looks for its config files and plugins by catching ENOENT.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

const CONFIG_NAMES = ['.toolrc', '.toolrc.json', '.toolrc.yaml', 'tool.config.js', 'tool.config.json']

function tryToRead(file) {
  try {
    return fs.statSync(file).isFile() ? fs.readFileSync(file, 'utf8') : undefined
  } catch (error) {
    if (error.code !== 'ENOENT') throw error
  }
}

function configFor(folder, root) {
  const text = CONFIG_NAMES.map(name => tryToRead(path.join(folder, name))).find(Boolean)
  return text || folder === root ? JSON.parse(text) : configFor(path.dirname(folder), root)
}

function lint(root) {
  const sources = fs.readdirSync(root, { recursive: true }).filter(file => file.endsWith('.txt'))
  return sources.flatMap(source => {
    const file = path.join(root, source)
    const { width } = configFor(path.dirname(file), root)
    return fs
      .readFileSync(file, 'utf8')
      .split('\n')
      .filter(line => line.length > width)
  })
}

let root
beforeEach(() => {
  root = fs.mkdtempSync(path.join(os.tmpdir(), 'tool-'))
  for (let n = 0; n < 20; n++) {
    const folder = path.join(root, `package-${n % 4}`, 'src', `part-${n}`)
    fs.mkdirSync(folder, { recursive: true })
    fs.writeFileSync(path.join(folder, 'notes.txt'), `short\n${'long '.repeat(30)}`)
  }
})
afterEach(() => fs.rmSync(root, { recursive: true }))

test.each(Array.from({ length: 25 }, (_, n) => 60 + n))('finds the lines that are wider than %i', width => {
  fs.writeFileSync(path.join(root, 'tool.config.json'), JSON.stringify({ width }))
  expect(lint(root)).toHaveLength(20)
})
