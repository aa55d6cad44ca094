// Smoke tests in a real browser. Two are red on purpose, and only the guard notices.
import { test } from 'vitest'
import { showProfile } from './profile.js'

const api = { loadUser: async () => ({ id: 1, name: 'Ada' }), follow: async () => {} }

test('shows a profile', () => showProfile(api))

// Error: the page crashes, and its catch shows an apology.
test('shows a profile without a name', () => showProfile({ ...api, loadUser: async () => ({ id: 2 }) }))

// Error: nothing handles the rejection of the click handler.
test('follows while offline', async () => {
  const section = await showProfile({ ...api, follow: () => Promise.reject(new Error('offline')) })
  section.querySelector('button').click()
})
