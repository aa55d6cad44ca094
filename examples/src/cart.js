/** Shows the cart's buttons. One handler has a typo. */
export function showCart(document, items) {
  document.body.innerHTML = '<button id="add">Add</button><button id="clear">Clear</button>'
  document.getElementById('add').addEventListener('click', () => items.push('tea'))
  document.getElementById('clear').addEventListener('click', () => items.splise(0))
}
