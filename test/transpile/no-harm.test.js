// Hosts by Babel set-ups by syntaxes. The judges are the same project without us, and a copy of each file inside `src`.
// `LONG=1` takes every host through every set-up.
import { describe, expect, test } from 'vitest'
import { build, HOSTS } from '../support/bundlers.js'
import { tsconfig } from '../support/project.js'
import * as support from './support.js'

const { babelRule, ESBUILD_LOADER, esbuildPlugin, esbuildRule, JESTS, marks, rollupBabel, site, swcRule } = support

const SYNTAXES = {
  'runs.js': `export default 'runs:'`,
  'types.ts': `enum Size { Small = 1 }
    class Box { label?: string; constructor(public size: Size) {} }
    export default Object.keys(new Box(Size.Small))`,
  'decorators.ts': `const seen: string[] = []
    ;(Reflect as any).metadata = (key: string, type: any) => () => void seen.push(key + type.name)
    const field = (_: object, name: string) => void seen.push(name)
    class Model { @field born: Date = new Date() }
    export default [seen, typeof Model]`,
  'tag.tsx': `import h from './h.js'\nconst name: string = 'x'\nexport default <b title={name} />`,
  'env.js': `export default [import.meta.env?.MODE, import.meta.env?.MODE?.length].map(part => typeof part)`,
  'glob.js': `export default Object.keys(import.meta.glob('./lang/*.js'))`,
  'computed.js': 'const load = async code => (await import(`./lang/${code}.js`)).default\nexport default load("en")',
  'built.cjs': `Object.defineProperty(exports, '__esModule', { value: false }); exports.kind = typeof class { static a = 1 }`,
  'sloppy.cjs': `var package = 'sloppy'; (function (root) { root.word = package })(this)`,
}
const NAMES = Object.keys(SYNTAXES)

const copyIn = folder =>
  Object.fromEntries(
    Object.entries({
      ...SYNTAXES,
      'h.js': 'export default (tag, props) => [tag, props.title]',
      'lang/en.js': `export default 'hello'`,
    }).map(([name, code]) => [`${folder}/${name}`, code]),
  )

const PRESETS = [
  ['@babel/preset-env', { targets: { ie: '11' } }],
  ['@babel/preset-react', { runtime: 'classic', pragma: 'h', development: false }],
  ['@babel/preset-typescript', { jsxPragma: 'h' }],
]
const APPS = { ...marks('app'), presets: PRESETS }
const WEBPACKS = ['webpack', 'rspack']
const ROLLUPS = ['rollup', 'rolldown', 'vite']

/** Each host's usual way to compile TypeScript and JSX without Babel. */
function withoutBabel(host, project, reach) {
  if (host === 'rollup') return { after: [esbuildPlugin()] }
  if (host === 'webpack') return { rules: [esbuildRule(project, reach)] }
  return host === 'rspack' ? { rules: [swcRule(reach)] } : {}
}

/** `rules` are pairs of whether only `src` is taken, and Babel's options. */
function withBabel(...rules) {
  return (host, project) => {
    if (WEBPACKS.includes(host))
      return {
        rules: rules.map(([onlySrc, options]) => babelRule(onlySrc && { include: project.path('site/src') }, options)),
      }
    return {
      after: rules.map(([onlySrc, options]) => rollupBabel({ ...(onlySrc && { include: 'src/**' }), ...options })),
    }
  }
}

/**
 * `runs` is what the outside file must have met, where that is not what its copy in `src` meets.
 * With `isLeftUncompiled`, no rule reaches the file without us and the stage can only pass it to them, so the copy alone judges.
 */
const SET_UPS = {
  'no Babel': { hosts: HOSTS, quick: ['webpack'], settings: withoutBabel },
  'no Babel, and a rule for src': {
    hosts: WEBPACKS,
    quick: ['rspack'],
    settings: (host, project) => withoutBabel(host, project, { include: project.path('site/src') }),
  },
  "only Jest's config": { hosts: HOSTS, quick: ['vite'], files: JESTS, settings: withoutBabel },
  'a config that the host does not run': {
    hosts: HOSTS,
    quick: HOSTS,
    files: { 'site/.babelrc': APPS },
    settings: withoutBabel,
    runs: 'runs:app',
  },
  'a .babelrc, and a rule for src': {
    hosts: [...WEBPACKS, ...ROLLUPS],
    quick: ['rollup'],
    files: { 'site/.babelrc': APPS },
    settings: withBabel([true, marks('rule')]),
  },
  'a .babelrc, and a rule for all': {
    hosts: [...WEBPACKS, ...ROLLUPS],
    quick: ['rspack'],
    files: { 'site/.babelrc': APPS },
    settings: withBabel([false, marks('rule')]),
  },
  'a project-wide config': {
    hosts: [...WEBPACKS, ...ROLLUPS],
    quick: [],
    files: { 'site/babel.config.json': APPS },
    settings: withBabel([false]),
  },
  'two rules': {
    hosts: [...WEBPACKS, ...ROLLUPS],
    quick: ['webpack'],
    isLeftUncompiled: true,
    settings: withBabel([true, APPS], [true, { ...APPS, ...marks('second') }]),
  },
  babelrcRoots: {
    hosts: [...WEBPACKS, ...ROLLUPS],
    quick: ['rolldown'],
    files: {
      'site/babel.config.json': { babelrcRoots: ['.', '../shared'], presets: PRESETS },
      'site/.babelrc': marks('app'),
      'shared/package.json': {},
      'shared/.babelrc': { plugins: [['../site/mark.cjs', { mark: 'own' }]] },
    },
    settings: withBabel([false]),
    runs: 'runs:own',
  },
}

/** The value of each syntax that builds and runs. Those that do not are left out, unless `mustBuild`. */
async function valuesOf(run, folder, names, mustBuild) {
  const imports = names.map((name, index) => `import value${index} from '${folder}/${name}'\n`).join('')
  try {
    const values = await Promise.all(
      await run(`${imports}export default [${names.map((_, index) => `value${index}`)}]`),
    )
    return Object.fromEntries(names.map((name, index) => [name, JSON.parse(JSON.stringify(values[index] ?? null))]))
  } catch (error) {
    if (mustBuild) throw error
    if (names.length === 1) return {}
    const half = names.length >> 1
    return {
      ...(await valuesOf(run, folder, names.slice(0, half))),
      ...(await valuesOf(run, folder, names.slice(half))),
    }
  }
}

describe.each(Object.entries(SET_UPS))('with %s', (_, { hosts, quick, files, settings, runs, isLeftUncompiled }) => {
  test.for(hosts)('%s builds an outside file as it does without us, and as a copy in src', async (host, { skip }) => {
    skip(!process.env.LONG && !quick.includes(host))
    const project = site({
      ...copyIn('shared'),
      ...copyIn('site/src/copy'),
      ...ESBUILD_LOADER,
      'tsconfig.json': tsconfig({
        ...{ jsx: 'react', jsxFactory: 'h', useDefineForClassFields: false },
        ...{ experimentalDecorators: true, emitDecoratorMetadata: true },
      }),
      ...files,
    })
    project.remove('site/jsconfig.json')
    const runner = plugin => async main => {
      project.write({ 'site/src/main.js': main })
      process.chdir(project.root)
      return (await build(host, project, { plugin, commonjs: true, ...settings(host, project) })).value
    }

    const inside = await valuesOf(runner(false), './copy', NAMES)
    const withoutUs = isLeftUncompiled ? {} : await valuesOf(runner(false), '../../shared', NAMES)
    expect(Object.keys(inside)).toEqual(expect.arrayContaining(['runs.js', 'types.ts', 'tag.tsx']))
    const expected = { ...inside, ...withoutUs, 'runs.js': runs ?? inside['runs.js'] }
    expect(await valuesOf(runner(true), '../../shared', Object.keys(expected), true)).toEqual(expected)
  })
})
