/** Pays an amount in coins, the largest first. It has a bug, which the comment below catches. */
export function makeChange(cents) {
  const coins = []
  let paid = 0
  for (const coin of [50, 20, 10, 5, 2]) {
    for (; paid + coin <= cents; paid += coin) coins.push(coin)
  }
  // #assert(paid === cents)
  return coins
}
