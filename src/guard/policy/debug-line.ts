import type { TestOwner } from '../../watch/work/origin'
import { describeThrown } from '../../core/verdict/describe'
import type { Finding } from './finding'

const MAX_MESSAGE_LENGTH = 200

/** What became of a finding. With a `reason` it was ignored, and otherwise it was reported. */
export function debugLine(
  { title, file }: TestOwner,
  { exception, route, source }: Finding,
  reason?: string,
): string {
  const thrown = describeThrown(exception, MAX_MESSAGE_LENGTH)
  const blamed = file ? `"${title}" in ${file.title}` : `the file ${title}`
  const outcome = reason ? `ignored, because ${reason}` : 'reported'
  return `${thrown} | ${route}, seen by ${source} | blames ${blamed} | ${outcome}`.replace(
    /\s*[\r\n]\s*/g,
    ' ',
  )
}
