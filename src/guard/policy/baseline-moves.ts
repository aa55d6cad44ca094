// After a rename or a move, an entry no longer holds its finding. The verdict then says what has happened.
import { type BaselineEntry, OUTSIDE_ANY_TEST, type TestEntry, textKey } from '../../baseline/entry'
import { isOfSameTest, mayHaveMoved } from '../../baseline/matching'

const CURE = 'If you have renamed or moved it, run npx expect-no-throw --update-baseline.'

export interface EntriesOfFile {
  entries: TestEntry[]
  /** The full names of the file's tests. */
  tests: string[]
  /** The entries of the files that are gone. There may be many, so they are read only for a finding. */
  ofGoneFiles: () => BaselineEntry[]
}

export class Moves {
  #ofGoneFiles: BaselineEntry[] | undefined

  constructor(readonly file: EntriesOfFile) {}

  /** What to say of a finding that has no entry, if one seems to have been written for it. */
  noteOn(found: TestEntry, hasHeld: (entry: TestEntry) => boolean): string | undefined {
    const { entries, tests, ofGoneFiles } = this.file
    const fits = (entry: TestEntry): boolean => mayHaveMoved(entry, found)
    const fitting = entries.filter(fits)

    const exists = ({ test }: TestEntry): boolean =>
      test === OUTSIDE_ANY_TEST || tests.some(name => textKey(name) === textKey(test))
    const ofGoneTest = fitting.find(entry => !exists(entry))
    if (ofGoneTest)
      return `The baseline holds this exception for "${ofGoneTest.test}", and that test is gone. ${CURE}`

    const ofOtherFiles = (this.#ofGoneFiles ??= ofGoneFiles()).filter(fits)
    const ofGoneFile = ofOtherFiles.find(entry => isOfSameTest(entry, found)) ?? ofOtherFiles[0]
    if (ofGoneFile)
      return `The baseline holds this exception for ${ofGoneFile.file}, and that file is gone. ${CURE}`

    const ofOtherFunction = fitting.find(entry => isOfSameTest(entry, found) && !hasHeld(entry))
    return (
      ofOtherFunction && `The baseline holds this exception as thrown in ${ofOtherFunction.thrownIn}. ${CURE}`
    )
  }
}
