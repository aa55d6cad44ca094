import { expect, test } from 'vitest'
import { isAsyncFunction, isInTryCatch } from '../../../src/watch/inspector/try-catch.ts'

test.each([
  ['() => { try { HERE } catch {} }', true],
  ['function a(){try{if(b){HERE}}catch(e){}}', true],
  ['() => { try { try { HERE } finally {} } /* why */ catch {} }', true],
  ['() => { try { a("}", `${{}}}`, /}/); HERE } catch {} }', true],
  ['() => { try { HERE } finally {} }', false],
  ['() => { try {} catch { HERE } }', false],
  ['() => { HERE; try {} catch {} }', false],
  ['() => { /* try { */ HERE.then({}).catch(() => {}) }', false],
  ['() => HERE } catch {}', false],
])('in %s, a catch is around: %s', (source, isCaught) =>
  expect(isInTryCatch(source, source.indexOf('HERE'))).toBe(isCaught),
)

test.each([
  ['async function a() {}', true],
  ['async(a)=>{}', true],
  ['async a => {}', true],
  ['async *rows() {}', true],
  ['async (a) {}', false],
  ['async => 1', false],
  ['asynchronous() {}', false],
])('%s is async: %s', (source, isAsync) => expect(isAsyncFunction(source)).toBe(isAsync))
