// The one table of cases, which the core and every host must answer alike.
// An import is [importer, specifier, the right file], with `null` where it must fail.
import path from 'node:path'
import configs from '../cases/configs.js'
import files from '../cases/files.js'
import further from '../cases/further.js'
import options from '../cases/options.js'
import outside from '../cases/outside.js'
import owners from '../cases/owners.js'
import patterns from '../cases/patterns.js'
import subpaths from '../cases/subpaths.js'
import { createProject, majorOf, markers, npmPackage, tsconfig, versionOf } from './project.js'

const cases = Object.entries({ patterns, configs, files, owners, subpaths, options, outside, further }).flatMap(
  ([group, define]) =>
    Object.entries(define({ tsconfig, npmPackage })).map(([name, spec]) => ({
      name: `${group}/${name}`,
      root: '.',
      ...spec,
    })),
)

/** Cases that an old host cannot build for a reason of its own. */
const HOST_FAULTS = [
  // Before version 8, Vite reads tsconfig.json for its own purposes and refuses UTF-16.
  ['vite', /utf16/, () => majorOf('vite') < 8],
  // Rolldown reads tsconfig.json for each source, and does not find this base.
  ['rolldown', /extends-through-pnpm-store/, () => versionOf('rolldown') === '1.0.0'],
  // esbuild crashes while it suggests the complete name.
  ['esbuild', /extension-and-index-may-be-left-off/, () => versionOf('esbuild') === '0.17.0'],
  // Before 0.18, esbuild applies the app's tsconfig inside node_modules too.
  [
    'esbuild',
    /dependencies-are-not-captured|miss-under-base-url|miss-of-a-catch-all|null-base-url-leaves/,
    () => versionOf('esbuild') === '0.17.0',
  ],
]

const isRefusedBy = (host, { name }) =>
  HOST_FAULTS.some(([faulty, names, isOld]) => host.startsWith(faulty) && names.test(name) && isOld())

export const casesFor = host => cases.filter(spec => !spec.except?.includes(host) && !isRefusedBy(host, spec))

/** The imports that must work make one run, and each that must fail one of its own. */
export const runsOf = ({ imports }) => [
  imports.filter(([, , file]) => file),
  ...imports.filter(([, , file]) => !file).map(one => [one]),
]

/** Writes a case. The default export of its `entry.js` must equal `expected`: each file reached, and none loaded twice. */
export function writeCase(spec, imports = spec.imports, create = createProject) {
  const inRoot = name => path.posix.join(spec.root, name)
  const tree = {
    ...markers(...(spec.modules ?? []), ...spec.imports.map(([, , file]) => file).filter(Boolean)),
    ...spec.files,
  }
  if (spec.root !== '.') tree['pnpm-workspace.yaml'] = 'packages: ["*"]'
  if (spec.options)
    tree[inRoot('package.json')] = { name: 'app', ...tree[inRoot('package.json')], 'unplugin-aliases': spec.options }

  const importAll = specifiers =>
    specifiers.map((specifier, index) => `import v${index} from ${JSON.stringify(specifier)}\n`).join('')
  const importers = [...new Set(imports.map(([importer]) => importer))]
  const importsOf = importer => imports.filter(([from]) => from === importer)
  for (const importer of importers) {
    tree[importer] =
      `${importAll(importsOf(importer).map(([, specifier]) => specifier))}export default [${importsOf(importer).map((_, index) => `v${index}`)}]\n`
  }
  const ways = importers.map(
    importer => spec.reach?.[importer] ?? `./${path.posix.relative(spec.root, importer)}`.replace('./../', '../'),
  )
  tree[inRoot('entry.js')] = `${importAll(ways)}const all = [${importers.map((_, index) => `...v${index}`)}]
export default { files: all.map(module => module.file), copies: new Set(all).size - new Set(all.map(module => module.file)).size }\n`

  return {
    ...create(tree, spec),
    expected: { files: importers.flatMap(importsOf).map(([, , file]) => file), copies: 0 },
  }
}
