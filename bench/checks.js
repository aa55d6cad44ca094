import { Suite } from '../test/support/suite.js'
import { source } from './files.js'
import { median, ratio } from './measure.js'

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
  const { speed: inDom } = await figuresIn(host, 'jsdom', ['-t', 'speed'])
  return [
    ['toNotThrow(X) / empty matcher', ratio(speed.toNotThrow, speed.emptyMatcher), { atMost: 1.25 }],
    ['  the same in jsdom', ratio(inDom.toNotThrow, inDom.emptyMatcher)],
    ['awaited / empty async matcher', ratio(speed.awaited, speed.emptyAsyncMatcher), { atMost: 2.5 }],
    [
      'toRunCleanly minus background and caught, ms',
      (median(smoke.toRunCleanly) - median(smoke.watched)) / 1e6,
      { atMost: 5 },
    ],
    ["a route with caught: 'all' / without", ratio(route.all, route.plain), { atMost: 1.5 }],
    ['heap growth over 200,000 sync checks, MB', sync / 1e6, { atMost: 0.2 }],
    ['heap growth over 200,000 awaited checks, MB', awaited / 1e6, { atMost: 0.2 }],
  ]
}
