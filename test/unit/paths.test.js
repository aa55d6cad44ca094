import { expect, test } from 'vitest'
import { framesOf, isUserCode, pathOf } from '../../src/core/base/frames.ts'
import { shortPath } from '../../src/core/base/node.ts'
import { relativePath } from '../../src/core/base/paths.ts'

test.each([
  ['/app/src/a.js', '/app', 'src/a.js'],
  ['/app/a.js', '/', 'app/a.js'],
  ['/application/a.js', '/app', '/application/a.js'],
  ['/other/app/a.js', '/app', '/other/app/a.js'],
  ['/App/a.js', '/app', '/App/a.js'],
  ['C:\\app\\src\\a.js', 'C:\\app', 'src/a.js'],
  ['C:/app/src/a.js', 'c:\\app', 'src/a.js'],
  ['C:\\a.js', 'C:\\', 'a.js'],
  ['D:\\app\\a.js', 'C:\\app', 'D:/app/a.js'],
  ['//server/share/app/a.js', '\\\\server\\share\\app', 'a.js'],
])('%s in %s is shown as %s', (path, folder, short) => expect(shortPath(path, folder)).toBe(short))

test.each([
  ['file:///app/a%20b.js', '/app/a b.js', true],
  ['file:///C:/app/a.js', 'C:/app/a.js', true],
  ['file://server/share/a.js', '//server/share/a.js', true],
  ['\\\\server\\share\\a.js', '\\\\server\\share\\a.js', true],
  ['file://server/share/node_modules/x/a.js', '//server/share/node_modules/x/a.js', false],
  ['C:\\app\\node_modules\\x\\a.js', 'C:\\app\\node_modules\\x\\a.js', false],
  ['node:fs', 'node:fs', false],
])('the script %s is the file %s, and is user code: %s', (url, file, isUsers) =>
  expect([pathOf(url), isUserCode({ file: pathOf(url) })]).toEqual([file, isUsers]),
)

test.each([
  ['/app/src/a.js', '/app', 'src/a.js'],
  ['/shared/a.js', '/app/', '../shared/a.js'],
  ['C:\\app\\src\\a.js', 'c:/app', 'src/a.js'],
  ['http://localhost:1/src/a%20b.js', '/app', 'src/a b.js'],
  ['http://localhost:1/app/src/a.js', '/app', 'src/a.js'],
  ['http://localhost:1/@fs/shared/a.js', '/app', '../shared/a.js'],
  ['http://localhost:1/@fs/C:/app/a.js', 'C:/app', 'a.js'],
])('%s, from the root %s, is %s', (file, root, path) => expect(relativePath(root, file)).toBe(path))

test.each([
  ['GET /users (admin) (/app/a.js:1:2)', 'GET /users (admin)', '/app/a.js:1:2'],
  ['load (/my app (copy)/(shop)/a.js:1:2)', 'load', '/my app (copy)/(shop)/a.js:1:2'],
  ['step 1) (b (/app/a.js:1:2)', 'step 1) (b', '/app/a.js:1:2'],
  ['load (/app:)/a.js:1:2)', 'load', '/app:)/a.js:1:2'],
  ['async /my app (copy)/a.js:1:2', '', '/my app (copy)/a.js:1:2'],
])('the frame "%s" has the name "%s"', (text, name, location) =>
  expect(framesOf({ stack: `    at ${text}` })).toMatchObject([{ name, location }]),
)
