import { plain } from './message-text'

// What XML 1.0 cannot hold even as an entity, and a terminal should not be sent.
const UNPRINTABLE = /[^\t\n\r\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu

/** Drops colour codes, and spells out control characters and lone surrogates as `\u0000`. */
export const printable = (text: string): string =>
  (text.includes('\x1b') ? plain(text) : text).replace(
    UNPRINTABLE,
    character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
