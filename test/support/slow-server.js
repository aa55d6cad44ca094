/** The source of a Vite plugin that answers /slow?ms=50 after that time, with a user who has no profile. */
export const SLOW_SERVER = `{ name: 'slow', configureServer: ({ middlewares }) => void middlewares.use('/slow', (request, response) =>
  setTimeout(() => response.end('{ "name": "Ada" }'), Number(request.url.split('=')[1]))) }`
