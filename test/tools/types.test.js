import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { hosts } from '../support/harness.js'
import { typeErrors, WAYS } from '../support/type-check.js'
import { checkout } from '../support/hosts.js'
import { Project } from '../support/project.js'

describe.each(hosts)('$name', host => {
  describe.each(WAYS[host.runner])('$title', way => {
    test.each([
      [5, 'nodenext', 'module'],
      [5, 'bundler', 'module'],
      [7, 'nodenext', 'commonjs'],
      [7, 'nodenext', 'module'],
      [7, 'bundler', 'module'],
    ])('TypeScript %i, %s, %s', async (typescript, resolution, type) => {
      expect(await typeErrors(new Project(host.folder), { way, typescript, resolution, type })).toBe('')
    })

    test.each(['module', 'commonjs'])('the guard’s entry brings the types too, in a %s', async type => {
      const options = { way, typescript: 7, resolution: 'nodenext', type, guard: true }
      expect(await typeErrors(new Project(host.folder), options)).toBe('')
    })
  })
})

test('the public types have no `any`', () => {
  const { exports } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'))
  const dist = join(hosts[0].folder, 'node_modules/expect-no-throw/dist')
  const files = readdirSync(dist).filter(file => file.endsWith('.d.mts'))
  expect(files.length).toBeGreaterThanOrEqual(Object.keys(exports).length - 1)
  for (const file of files) {
    expect(readFileSync(join(dist, file), 'utf8').replace(/\/\*[^]*?\*\/|\/\/.*/g, '')).not.toMatch(/\bany\b/)
  }
})
