import { createRequire } from 'node:module'
import path from 'node:path'
import fc from 'fast-check'
import { createResolver } from 'unplugin-aliases/core'
import { expect, test } from 'vitest'
import { importsField, runs, TIMEOUT } from '../support/generated.js'
import { createProject } from '../support/project.js'

const SPECIFIERS = ['#a', '#a/x', '#a/x.js', '#a/b/x', '#ax', '#b', '#a/$$', '#a/../x', '#a/node_modules/x']
const TARGETS = [
  './one/*.js',
  './two/*/*.js',
  './three.js',
  './four.js',
  '../out.js',
  './node_modules/x.js',
  '/abs.js',
  null,
]

// Node gives up at an invalid target under a condition. As in TypeScript, we go on to the next condition.
function hasInvalidCondition(target, isUnderCondition) {
  if (typeof target === 'string') return isUnderCondition && !/^\.\/(?!node_modules)/.test(target)
  return Object.values(target ?? {}).some(inner =>
    hasInvalidCondition(inner, isUnderCondition || !Array.isArray(target)),
  )
}

// Under a key with no `*`, a target's `*` is part of the file's name. Windows allows no such name.
function needsStarInName(imports) {
  const keepsStar = ([key, target]) => !key.includes('*') && JSON.stringify(target).includes('*')
  return process.platform === 'win32' && Object.entries(imports).some(keepsStar)
}

test('imports mean what they mean to Node, wherever its first target exists', { timeout: TIMEOUT }, () => {
  let found = 0
  fc.assert(
    fc.property(
      importsField(TARGETS).filter(
        imports =>
          !Object.values(imports).some(target => hasInvalidCondition(target, false)) && !needsStarInName(imports),
      ),
      imports => {
        const project = createProject({ 'package.json': { imports } })
        const importer = project.path('main.js')
        const byNode = specifier => {
          try {
            return createRequire(importer).resolve(specifier)
          } catch (error) {
            const [, missing] = /^Cannot find module '(.*)'/.exec(error.message) ?? []
            if (!missing?.startsWith(project.dir)) return undefined
            project.write({ [project.relative(missing)]: '' })
            return missing
          }
        }
        for (const specifier of SPECIFIERS) {
          const theirs = byNode(specifier)
          const ours = createResolver({ root: project.root }).resolve(specifier, importer, {
            conditions: ['node', 'require'],
          })
          expect(ours?.path, specifier).toBe(theirs && path.normalize(theirs))
          if (theirs) found++
        }
        project.remove('.')
      },
    ),
    runs(300),
  )
  expect(found).toBeGreaterThan(200)
})
