import { createRequire } from 'node:module'
import path from 'node:path'
import { createResolver } from 'unplugin-aliases/core'
import { expect, test } from 'vitest'
import { casesFor, writeCase } from '../support/cases.js'

// What the core leaves over is Node's to find here.
function byNode(request, importer) {
  return [request, `${request}.ts`]
    .map(name => {
      try {
        return createRequire(importer).resolve(name)
      } catch {
        return undefined
      }
    })
    .find(Boolean)
}

test.for(casesFor('core'))('$name', spec => {
  const project = writeCase(spec)
  const resolver = createResolver({ root: project.root })
  for (const [from, specifier, expected] of spec.imports) {
    const importer = project.path(from)
    const result = resolver.resolve(specifier, importer)
    expect(resolver.explain(specifier, importer).result).toEqual(result)
    const file =
      result?.kind === 'package'
        ? byNode(result.request, path.join(result.from, 'index.js'))
        : (result?.path ?? byNode(specifier, importer))
    expect(file ? project.relative(file) : null, specifier).toBe(expected)
  }
})
