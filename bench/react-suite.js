// One file of the suite that the guard's cost is measured on.
import { render, screen, waitFor } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { createElement as h, useEffect, useState } from 'react'

const TITLES = Array.from({ length: 10 }, (_, n) => `task ${n}`)

function Tasks({ load }) {
  const [tasks, setTasks] = useState([])
  const [text, setText] = useState('')
  useEffect(() => void load().then(setTasks), [load])
  const remove = title =>
    h('button', { onClick: () => setTasks(tasks.filter(task => task !== title)) }, `Remove ${title}`)
  return h(
    'main',
    null,
    h('input', { 'aria-label': 'Title', value: text, onChange: event => setText(event.target.value) }),
    h('button', { onClick: () => setTasks([...tasks, text]) }, 'Add'),
    h('ul', null, ...tasks.map(title => h('li', null, h('span', null, title), remove(title)))),
  )
}

describe.each([1, 2, 3, 4])('round %i', () => {
  beforeEach(() => void render(h(Tasks, { load: async () => TITLES })))

  test('lists the tasks', async () => expect(await screen.findAllByRole('listitem')).toHaveLength(10))

  test('adds one', async () => {
    await screen.findByText('task 0')
    await userEvent.type(screen.getByLabelText('Title'), 'tea')
    await userEvent.click(screen.getByText('Add'))
    expect(screen.getByText('tea')).toBeTruthy()
  })

  test('removes one', async () => {
    await userEvent.click(await screen.findByText('Remove task 3'))
    await waitFor(() => expect(screen.queryByText('task 3')).toBeNull())
  })
})
