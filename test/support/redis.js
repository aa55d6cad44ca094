import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** Starts a Redis server of its own on loopback, which stores nothing. */
export async function startRedis() {
  const port = await freePort()
  const server = spawn('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', ''], {
    cwd: tmpdir(),
  })
  await new Promise((resolve, reject) => {
    server.stdout.on('data', text => /Ready to accept/.test(text) && resolve())
    server.on('error', cause => reject(new Error('These tests need redis-server on the PATH.', { cause })))
    server.on('exit', code => reject(new Error(`redis-server exited with ${code}.`)))
  })
  return { port, stop: () => server.kill() }
}
