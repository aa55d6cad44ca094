// Storybook's addon runs each story as a test, and puts the story on that test's context.
import type { RunnerTestCase, TestError } from 'vitest'
import { UnexpectedThrowError } from '../../core/base/errors'
import { framesOf, withFrames } from '../../core/base/frames'
import type { Named } from '../../core/base/types'
import { read } from '../../core/base/values'
import { usageError } from '../../core/verdict/usage-error'
import { allowanceProblem } from '../../guard/options'
import type { TestRecord } from '../../guard/policy/test-record'

export const storyOf = ({ context }: RunnerTestCase): unknown => read(context, 'story')

/** A story file cannot import the guard, since Storybook loads it too. So its allowance is a parameter. */
export function applyStory(story: unknown, record: TestRecord<RunnerTestCase>): Error | undefined {
  record.isStory = true
  const named = read(read(story, 'parameters'), 'allowException')
  // With null or false, a story takes back the allowance of its component.
  if (named === undefined || named === null || named === false) return undefined
  const problem = allowanceProblem(named)
  if (problem !== undefined) return usageError(`parameters.allowException: ${problem}`)
  record.allowed.push(named as Named)
  return undefined
}

/** Storybook's widget has shown the story as passed by now. All that it still reads is an error outside the tests. */
export function lateStoryError({ name: story }: RunnerTestCase, { message, stack = '' }: TestError): Error {
  const error = new UnexpectedThrowError(
    `ERROR: the story "${story}" failed after it had ended.\n\n${message}`,
  )
  return withFrames(error, framesOf({ message, stack }))
}
