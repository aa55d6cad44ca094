import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { checkout } from './hosts.js'

export const pages = ['README.md', ...readdirSync(join(checkout, 'docs')).map(name => `docs/${name}`)]

/** The fenced code in the docs. A block's tag, such as `file=vite.config.mjs`, becomes a field. */
export const blocks = pages.flatMap(page =>
  [...readFileSync(join(checkout, page), 'utf8').matchAll(/^```(\w+)(?: (\w+)=(\S+))?\n([^]*?)^```/gm)].map(
    ([, language, tag, value, code]) => ({ page, language, code, ...(tag && { [tag]: value }) }),
  ),
)

/** The configs that a page shows, by file name. */
export const configsOf = page =>
  Object.fromEntries(
    blocks.filter(block => block.page === page && block.file).map(block => [block.file, block.code]),
  )
