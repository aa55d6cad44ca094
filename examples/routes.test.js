// A smoke test of each route. One is red on purpose.
import request from 'supertest'
import { app } from './src/server.js'

// Fail: /me crashes. Express answers 500, so only `caught: true` sees the exception.
test.each(['/health', '/me'])('GET %s', async path => {
  await expect(() => request(app).get(path)).toNotThrow(TypeError, { caught: true })
})
