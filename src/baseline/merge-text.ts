// What a merge can leave in a JSON file.
const MARKER = /^(?:<{7}|={7}|>{7})(?: |\r?$)/m
// With Git's style diff3, what both sides began from stands between them.
const CONFLICT = /^<{7}.*\r?\n([^]*?)(?:^\|{7}.*\r?\n[^]*?)?^={7}\r?\n([^]*?)^>{7}.*(?:\r?\n|$)/gm
const STRING_OR_BRACE = /("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g

const lineAt = (text: string, index: number): number => text.slice(0, index).split('\n').length

export function lineOfConflictMarker(text: string): number | undefined {
  const marker = MARKER.exec(text)
  return marker ? lineAt(text, marker.index) : undefined
}

/** The text as each side of the merge has it. */
export const sidesOf = (text: string): [ours: string, theirs: string] => [
  text.replace(CONFLICT, '$1'),
  text.replace(CONFLICT, '$2'),
]

/** The first key that stands twice in one object of valid JSON. `JSON.parse` keeps its last value without a word. */
export function repeatedKey(text: string): { key: string; line: number } | undefined {
  const objects: Set<string>[] = []
  for (const { 0: token, 1: key = '', 2: colon, index } of text.matchAll(STRING_OR_BRACE)) {
    if (token === '{') objects.push(new Set())
    else if (token === '}') objects.pop()
    else if (colon && objects.at(-1)?.has(key)) return { key, line: lineAt(text, index) }
    else if (colon) objects.at(-1)?.add(key)
  }
  return undefined
}
