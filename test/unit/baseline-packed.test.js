import fc from 'fast-check'
import { expect, test } from 'vitest'
import { entriesOfFile, entriesOfGoneFiles, packEntries } from '../../src/baseline/packed.ts'

// Some of these start alike, and some hold what separates the parts of a packed text.
const FILES = ['a.test.js', 'a.test.jsx', 'a.test.js",', 'a\n["a.test.js",', '__proto__', '日本.test.js']

const texts = fc.oneof(fc.constantFrom('', 'lists', 'two\nlines', '"\\'), fc.string({ unit: 'binary' }))
const entries = fc.array(
  fc.record(
    {
      file: fc.constantFrom(...FILES),
      test: texts,
      exception: texts,
      thrownIn: texts,
      messageDetail: texts,
      placeCount: fc.integer({ min: 1, max: 2 }),
      unhandledCount: fc.nat(1),
    },
    { requiredKeys: ['file', 'test', 'exception'] },
  ),
)

test('each file gets its own entries whole, and those of the files that are gone', () => {
  const property = fc.property(entries, fc.constantFrom(...FILES), (all, gone) => {
    const packed = structuredClone(packEntries(all, file => file === gone))
    const of = wanted => all.filter(({ file }) => file === wanted)
    expect(FILES.map(file => entriesOfFile(packed, file))).toEqual(FILES.map(of))
    expect(entriesOfGoneFiles(packed)).toEqual(of(gone))
  })
  fc.assert(property, { seed: 20_261_231 })
})

test('an exception that many tests run into is sent once', () => {
  const exception = 'TypeError: rows is not iterable'
  const packed = packEntries(
    FILES.flatMap(file => ['lists', 'saves'].map(test => ({ file, test, exception }))),
    () => false,
  )
  expect(JSON.stringify(packed).split(exception)).toHaveLength(2)
})
