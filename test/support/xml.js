import { SaxesParser } from 'saxes'

/** The elements of a document in order, read by a strict parser that shares no code with the builder. */
export function elementsOf(xml) {
  const elements = []
  const open = []
  const parser = new SaxesParser()
  parser.on('opentag', ({ name, attributes }) => {
    open.push({ name, attributes: { ...attributes }, text: '' })
    elements.push(open.at(-1))
  })
  parser.on('text', text => open.length > 0 && (open.at(-1).text += text))
  parser.on('closetag', () => open.pop())
  parser.write(xml).close()
  return elements
}
