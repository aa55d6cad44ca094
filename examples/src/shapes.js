import { generic } from './dispatch.js'

export class Shape {}
export class Circle extends Shape {}
export class Box extends Shape {}

export const overlap = generic('overlap', [
  { types: [Circle, Shape], run: () => 'by distance' },
  // The bug: two circles now fit this method as well as the one above.
  { types: [Shape, Circle], run: () => 'by distance, swapped' },
])
