import { toRunCleanly } from '../../src/matchers/index.ts'

/** The message of the verdict of `toRunCleanly`, or 'pass'. */
export async function verdictOf(...args) {
  const { pass, message } = await toRunCleanly.call({}, ...args)
  try {
    return pass ? 'pass' : message()
  } catch (verdict) {
    return verdict.message
  }
}
