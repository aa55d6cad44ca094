import builderModule from 'fast-xml-builder'
import { byFile, count, decidingError, type Entry } from './entry'
import { printable } from './printable'

// Its CommonJS build wraps the class once more than its types say.
const XMLBuilder = (builderModule as { default?: typeof builderModule }).default ?? builderModule

// A parser turns a raw tab or line break in an attribute into a space. The builder has one table
// of entities for attributes and text, so attributes carry stand-ins that `printable` never leaves.
const STAND_IN = { '\t': '\x01', '\n': '\x02' }
const ENTITIES = {
  '&': 'amp',
  '<': 'lt',
  '>': 'gt',
  '"': 'quot',
  '\r': '#13',
  [STAND_IN['\t']]: '#9',
  [STAND_IN['\n']]: '#10',
}

const builderOptions = {
  format: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  suppressEmptyNode: true,
  suppressBooleanAttributes: false,
  entities: Object.entries(ENTITIES).map(([character, name]) => ({
    regex: new RegExp(character, 'g'),
    val: `&${name};`,
  })),
}

const attribute = (text: string): string =>
  printable(text).replace(/[\t\n]/g, space => STAND_IN[space as '\t' | '\n'])

const seconds = (ms: number): string => (ms / 1000).toFixed(3)

function totals(entries: Entry[]): object {
  const { fail, error } = count(entries)
  const time = seconds(entries.reduce((sum, entry) => sum + entry.durationMs, 0))
  return { '@tests': entries.length, '@failures': fail, '@errors': error, '@time': time }
}

function outcome(entry: Entry): object | undefined {
  if (entry.kind === 'pass') return undefined
  if (entry.kind === 'skip') {
    const { type = 'skip', note } = entry.skip ?? {}
    return {
      skipped: { '@type': type, '@message': attribute(note ?? (type === 'todo' ? 'todo' : 'skipped')) },
    }
  }
  const { name = 'Error', message = '' } = decidingError(entry) ?? {}
  const text = printable(entry.errors.map(error => error.stack).join('\n\n'))
  const element = { '@type': attribute(name), '@message': attribute(message), '#text': text }
  return entry.kind === 'fail' ? { failure: element } : { error: element }
}

function testsuite(label: string, entries: Entry[]): object {
  const name = attribute(label)
  return {
    '@name': name,
    '@file': attribute(entries[0]?.file ?? ''),
    ...totals(entries),
    '@skipped': count(entries).skip,
    testcase: entries.map(entry => ({
      '@name': attribute(entry.name),
      '@classname': name,
      '@time': seconds(entry.durationMs),
      ...outcome(entry),
    })),
  }
}

/** Uses only the attributes that Jenkins' strict schema, junit-10, allows. */
export function toJunit(entries: Entry[], runner: string): string {
  const suites = [...byFile(entries)].map(([label, group]) => testsuite(label, group))
  return new XMLBuilder(builderOptions).build({
    '?xml': { '@version': '1.0', '@encoding': 'UTF-8' },
    testsuites: { '@name': runner, ...totals(entries), testsuite: suites },
  })
}
