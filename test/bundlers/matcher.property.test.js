// Most bundlers read tsconfig themselves. Whatever they make of it, a name must reach the matcher's file or else the package.
import fc from 'fast-check'
import { createResolver } from 'unplugin-aliases/core'
import { expect, test } from 'vitest'
import { build, BUNDLERS } from '../support/bundlers.js'
import { anyProject, IMPORTERS, runs, SPECIFIERS, TIMEOUT } from '../support/generated.js'
import { createProject, markers, npmPackage } from '../support/project.js'

const PACKAGES = ['a', 'b']
const ALIASED = SPECIFIERS.filter(specifier => /^[@~]/.test(specifier))

const importAll = names =>
  `${names.map((name, index) => `import v${index} from '${name}'\n`).join('')}export default [${names.map((_, index) => `v${index}`)}]`

// Hosts trip over these in their own reading of tsconfig: Rolldown finds no package, and esbuild crashes or takes another file for the entry.
function tripsHost({ compilerOptions: { moduleSuffixes, paths = {} } = {} }) {
  return moduleSuffixes?.includes('') === false || '@/*/b' in paths || paths['*']?.some(target => !target.includes('*'))
}

const buildable = anyProject.filter(({ files }) => !Object.values(files).some(tripsHost))

test.for([...BUNDLERS.map(host => [host, {}]), ['vite', { resolve: { tsconfigPaths: true } }]])(
  '%s %j',
  { timeout: TIMEOUT },
  async ([host, config]) => {
    await fc.assert(
      fc.asyncProperty(buildable, fc.constantFrom('.ts', '.js'), async ({ scripts, files }, extension) => {
        const project = createProject({
          ...markers(...scripts),
          ...Object.assign({}, ...PACKAGES.map(name => npmPackage(name))),
          ...files,
        })
        const resolver = createResolver({ root: project.root })
        const importers = IMPORTERS.map(importer => importer.replace('.ts', extension))
        const expected = importers.map(importer => {
          const pathOf = name => resolver.resolve(name, project.path(importer))?.path
          const names = [...PACKAGES, ...ALIASED.filter(pathOf)]
          project.write({ [importer]: importAll(names) })
          return names.map(name => ({
            file: project.relative(pathOf(name) ?? project.path(`node_modules/${name}/index.js`)),
          }))
        })
        project.write({ 'entry.js': importAll(importers.map(importer => `./${importer}`)) })
        expect((await build(host, project, { config })).value).toEqual(expected)
      }),
      runs(30),
    )
  },
)
