import { LASTING_PATCHES, TEMPORARY_PATCHES } from '../../src/core/base/patch-list.ts'

/** The rows that the docs are to have: a name, a reason, and for a patch that stays, why. */
export const PATCH_ROWS = Object.entries({ ...TEMPORARY_PATCHES, ...LASTING_PATCHES }).map(row => row.flat())
