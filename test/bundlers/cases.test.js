import { describe, expect, test } from 'vitest'
import { build, HOSTS } from '../support/bundlers.js'
import { casesFor, runsOf, writeCase } from '../support/cases.js'

describe.each(HOSTS)('%s', host => {
  test.for(casesFor(host))('$name', async spec => {
    const [working, ...failing] = runsOf(spec)
    const project = writeCase(spec, working)
    expect((await build(host, project)).value).toEqual(project.expected)
    for (const imports of failing) {
      const [[, specifier]] = imports
      // Where no rule matches, the host speaks: with an error, or as Rollup does with a warning.
      const said = await build(host, writeCase(spec, imports)).then(
        ({ warnings }) => warnings.join(),
        error => error.message,
      )
      expect(said).toContain(specifier)
    }
  })
})
