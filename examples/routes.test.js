// A smoke test of each route. One is red on purpose.
import request from 'supertest'
import { app } from './src/server.js'

// Fail: /me crashes. The verdict shows the exception behind its 500.
test.each(['/health', '/me'])('GET %s', async path => {
  await expect(() => request(app).get(path)).toRunCleanly()
})
