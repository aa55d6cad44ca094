import { Suite } from '../test/support/suite.js'
import { source } from './files.js'
import { median, ratios } from './measure.js'

const PROCESSES = 5
const SERVER = "import express from 'express'\nimport request from 'supertest'\nexport { express, request }"

async function figuresIn(host, environment, args) {
  const files = {
    'measure.js': source('measure.js'),
    'checks.test.js': source('in-runner.js'),
    'server.js': SERVER,
  }
  const config = { [host.runner === 'jest' ? 'testEnvironment' : 'environment']: environment }
  const suite = new Suite(host, files, { config, reporter: false })
  const { code, output } = await suite.test(args)
  if (code !== 0) throw new Error(output)
  return JSON.parse(suite.read('figures.json'))
}

export async function checks(host) {
  const { speed, sync, awaited, smoke, route } = await figuresIn(host, 'node')
  // V8 optimizes each process a little differently, so each counts as one round.
  const speeds = [speed]
  while (speeds.length < PROCESSES) speeds.push((await figuresIn(host, 'node', ['-t', 'speed'])).speed)
  const ratiosOf = (name, other) => speeds.map(times => median(ratios(times[name], times[other])))
  const { speed: inDom } = await figuresIn(host, 'jsdom', ['-t', 'speed'])
  return [
    ['toNotThrow(X) / empty matcher', ratiosOf('toNotThrow', 'emptyMatcher'), { atMost: 1.25 }],
    ['  the same in jsdom', ratios(inDom.toNotThrow, inDom.emptyMatcher)],
    ['awaited / empty async matcher', ratiosOf('awaited', 'emptyAsyncMatcher'), { atMost: 2.5 }],
    [
      'toRunCleanly minus background and caught, ms',
      (median(smoke.toRunCleanly) - median(smoke.watched)) / 1e6,
      { atMost: 5 },
    ],
    ["a route with caught: 'all' / without", ratios(route.all, route.plain), { atMost: 1.5 }],
    ['heap growth over 200,000 sync checks, MB', sync / 1e6, { atMost: 0.2 }],
    ['heap growth over 200,000 awaited checks, MB', awaited / 1e6, { atMost: 0.2 }],
  ]
}
