/**
 * Vitest prints all fields of an error but a few, of which this is one that a verdict has no other use for. So the
 * summary of its exception travels here, and is not shown a second time.
 */
export const QUIET_FIELD = 'operator'
