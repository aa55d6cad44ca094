import builderModule from 'fast-xml-builder'
import { byFile, type ConsoleLog, count, decidingError, type Entry, type EntryError, isFlaky } from './entry'
import type { ReporterOptions } from './options'
import { printable } from './printable'
import { uniqueNames } from './unique-names'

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

const UNKNOWN_ERROR = { name: 'Error', message: 'An earlier attempt failed.', stack: '', isAssertion: true }

/** The elements that Maven Surefire writes for the attempts before a pass. */
function earlierAttempts({ earlierErrors = [] }: Entry): object {
  const errors = earlierErrors.length > 0 ? earlierErrors : [UNKNOWN_ERROR]
  const element = ({ name, message, stack }: EntryError): object => ({
    '@type': attribute(name),
    '@message': attribute(message),
    stackTrace: printable(stack),
  })
  return {
    flakyFailure: errors.filter(error => error.isAssertion).map(element),
    flakyError: errors.filter(error => !error.isAssertion).map(element),
  }
}

function systemOutput(logs: ConsoleLog[] = []): object {
  const textOf = (stream: ConsoleLog['type']): string | undefined =>
    printable(logs.map(({ type, content }) => (type === stream ? content : '')).join('')) || undefined
  return { 'system-out': textOf('stdout'), 'system-err': textOf('stderr') }
}

function outcome(entry: Entry): object | undefined {
  if (entry.kind === 'pass') return isFlaky(entry) ? earlierAttempts(entry) : undefined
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

function testsuite(label: string, entries: Entry[], options: ReporterOptions): object {
  const { addFileAttribute, includeConsoleOutput } = options
  const name = attribute(label)
  const file = attribute(entries[0]?.file ?? '')
  const names = uniqueNames(entries, entry => attribute(entry.name))
  const startedAt = entries.find(entry => entry.fileStartedAt)?.fileStartedAt ?? Date.now()
  return {
    '@name': name,
    '@file': file,
    ...totals(entries),
    '@skipped': count(entries).skip,
    '@timestamp': new Date(startedAt).toISOString(),
    testcase: entries.map((entry, index) => ({
      '@name': names[index],
      '@classname': name,
      '@time': seconds(entry.durationMs),
      ...(addFileAttribute && file && { '@file': file }),
      ...outcome(entry),
      ...(includeConsoleOutput && systemOutput(entry.output)),
    })),
    ...(includeConsoleOutput &&
      systemOutput([...new Set(entries.map(entry => entry.fileOutput ?? []))].flat())),
  }
}

/** Without `addFileAttribute`, it holds only what Jenkins' strict schema, junit-10, allows. */
export function toJunit(entries: Entry[], runner: string, options: ReporterOptions = {}): string {
  const suites = [...byFile(entries)].map(([label, group]) => testsuite(label, group, options))
  return new XMLBuilder(builderOptions).build({
    '?xml': { '@version': '1.0', '@encoding': 'UTF-8' },
    testsuites: { '@name': runner, ...totals(entries), testsuite: suites },
  })
}
