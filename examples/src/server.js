import express from 'express'

export const app = express()
  .get('/health', (request, response) => response.send('ok'))
  // The bug: nobody has signed in, so there is no user.
  .get('/me', (request, response) => response.json({ id: request.user.id }))
  .use((error, request, response, next) => (response.headersSent ? next(error) : response.sendStatus(500)))
