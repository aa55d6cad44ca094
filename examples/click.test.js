/**
 * The DOM does not hand a listener's exception to the caller. One test is red on purpose.
 * @vitest-environment jsdom
 * @jest-environment jsdom
 */
import { showCart } from './src/cart.js'

beforeEach(() => showCart(document, []))

test('adds an item', () => {
  expect(() => document.getElementById('add').click()).toNotThrow()
})

// Fail: the handler throws, though click() returns. `.not.toThrow()` would see nothing.
test('clears the cart', () => {
  expect(() => document.getElementById('clear').click()).toNotThrow()
})
