import { spawn } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

// What the outer run sets would change how the inner one behaves and prints.
const INHERITED =
  /^(?:PATH|HOME|TMPDIR|SYSTEMROOT|CHROMIUM|NODE_EXTRA_CA_CERTS|SSL_.*|.*_PROXY|NPM_CONFIG_(?:REGISTRY|CAFILE|CACHE|USERCONFIG))$/i
const baseEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name)))

/** A user's project in a new folder below `parent`. */
export class Project {
  /** How long a command may run, in milliseconds. */
  timeout = 200_000

  constructor(parent, files = {}) {
    this.root = mkdtempSync(join(parent, 'project-'))
    this.write({ 'package.json': { private: true }, ...files })
  }

  write(files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true })
      writeFileSync(join(this.root, path), typeof content === 'string' ? content : JSON.stringify(content))
    }
  }

  read(path) {
    return existsSync(join(this.root, path)) ? readFileSync(join(this.root, path), 'utf8') : undefined
  }

  /** Starts a command. `result` fills as it runs, and `done` resolves to it. */
  start(command, args, env = {}) {
    const child = spawn(command, args, { cwd: this.root, env: { ...baseEnv, ...env }, timeout: this.timeout })
    const result = { stdout: '', stderr: '', output: '' }
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', text => {
        result[stream] += text
        result.output += text
      })
    }
    const done = new Promise((resolve, reject) => {
      child.on('error', reject).on('close', code => resolve({ ...result, code }))
    })
    return { child, result, done }
  }

  run(command, args, env) {
    return this.start(command, args, env).done
  }

  /** Runs a command that has to succeed. */
  async must(command, args, env) {
    const result = await this.run(command, args, env)
    if (result.code !== 0)
      throw new Error(`${command} ${args.join(' ')} exited with ${result.code}:\n${result.output}`)
    return result
  }
}
