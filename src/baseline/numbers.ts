// Ports, times and ids differ from run to run, so an entry holds whatever they are.
const ID = /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b|\b(?=[a-f]*\d)[\da-f]{8,}\b/
const NUMBER = /\d+(?:\.\d+)*/
const TIMESTAMP = /\d{4}-\d\d-\d\dT[\d:.]+/
/** Such as `toV1` or `sha256`. In `user_42` or `order1700000000`, the digits are an id. */
const DIGITS_OF_NAME = /(?<=[a-z$])\d{1,3}(?!\d)/
/** An exit code or an HTTP status. */
const CODE =
  /(?<=\b(?:status|code|statusCode|HTTP|errno|(?:exited|called|responded|answered) with)\W{0,3})\d{1,3}\b(?![-.]\w)/

const anyOf = (...patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|')
const ALL = new RegExp(anyOf(ID, NUMBER), 'gi')
// At each position the first that fits counts, and the group is what stays.
const VARYING = new RegExp(`${anyOf(ID, TIMESTAMP)}|(${anyOf(DIGITS_OF_NAME, CODE)})|${NUMBER.source}`, 'gi')

export const withoutNumbers = (text: string): string => text.replace(ALL, '#')

export const withoutVaryingNumbers = (text: string): string =>
  text.replace(VARYING, (_, kept: string | undefined) => kept ?? '#')
