import { describe, expect, test } from 'vitest'
import { toPath } from '../../src/common/paths.ts'
import { Engine, IMPORT } from '../../src/core/index.ts'
import { negotiate, runAsync, runSync, runWithCallback } from '../../src/host/negotiate.ts'
import { createProject, markers, tsconfig } from '../support/project.js'

const DRIVERS = {
  'at once': runSync,
  'with a promise': (negotiation, ask) => runAsync(negotiation, async offer => ask(offer)),
  'through a callback': (negotiation, ask) =>
    new Promise(done => runWithCallback(negotiation, (offer, reply) => setImmediate(reply, ask(offer)), done)),
}

describe.for(Object.keys(DRIVERS))('a host that replies %s', style => {
  /** `knows` maps an offer to the file that the host finds for it. Returns the offers that were made, and the outcome. */
  async function negotiated(specifier, knows, userExtensions) {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*', './made/*'], '*': ['./lib/*'] } }),
      ...markers('src/a.ts', 'src/a.js', 'src/a.web.js'),
    })
    const engine = new Engine({}, { root: project.root })
    const importer = toPath(project.path('main.ts'))
    const request = { specifier, importer, conditions: IMPORT }
    const offers = []
    const negotiation = negotiate({ engine, userExtensions }, request, engine.resolve(specifier, importer))
    const { kind, found, error } = await DRIVERS[style](negotiation, offer => {
      const name = `${offer.kind} ${offer.request ?? project.relative(offer.path)}`
      offers.push(name)
      return knows[name] ? { found: knows[name], file: toPath(project.path(knows[name])) } : { error: `no ${name}` }
    })
    return { offers, outcome: `${kind}: ${found ?? error}` }
  }

  test('completes an open target itself', async () => {
    expect(await negotiated('@/a', { 'target src/a': 'src/a.web.js' })).toEqual({
      offers: ['target src/a'],
      outcome: 'found: src/a.web.js',
    })
  })

  test("is overruled by TypeScript's order, unless the user listed its extension", async () => {
    const knows = { 'target src/a': 'src/a.js', 'file src/a.ts': 'src/a.ts' }
    expect(await negotiated('@/a', knows)).toEqual({
      offers: ['target src/a', 'file src/a.ts'],
      outcome: 'found: src/a.ts',
    })
    expect((await negotiated('@/a', knows, ['.js'])).outcome).toBe('found: src/a.js')
  })

  test('has its error kept when it refuses our file', async () => {
    expect((await negotiated('@/a', {})).outcome).toBe('refused: no file src/a.ts')
  })

  test('is offered each target of a miss, and then the name', async () => {
    expect(await negotiated('@/b', {})).toEqual({
      offers: ['target src/b', 'target made/b', 'name @/b'],
      outcome: 'missing: no name @/b',
    })
  })

  test('is offered the name first after the miss of a catch-all', async () => {
    expect(await negotiated('virtual', { 'target lib/virtual': 'lib/virtual.js' })).toEqual({
      offers: ['name virtual', 'target lib/virtual'],
      outcome: 'found: lib/virtual.js',
    })
  })
})
