import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { build, BUNDLERS, HOSTS, require } from '../support/bundlers.js'
import { createProject, majorOf, npmPackage, tsconfig } from '../support/project.js'

const BABEL = ['@babel/core', '@babel/preset-env', '@babel/preset-react', '@babel/preset-typescript']
const ES5 = { presets: [['@babel/preset-env', { targets: { ie: '11' } }]] }
const MODERN = /\.\.\.numbers|\(total, next\) =>/

// Appends `+` to each string that starts with `runs:`, so that the output counts how often Babel ran.
const counter = {
  'site/count.cjs': `module.exports = () => ({ visitor: { StringLiteral({ node }) { if (node.value.startsWith('runs:')) node.value += '+' } } })`,
}

function site(files, install = BABEL) {
  return createProject(
    {
      'site/jsconfig.json': tsconfig({ paths: { 'commons/*': ['../commons/*'] } }),
      'site/entry.js': `export { default } from './src/main.js'`,
      ...files,
    },
    { root: 'site', install },
  )
}

const sum = {
  'commons/sum.js': 'export const sum = (...numbers) => numbers.reduce((total, next) => total + next, 0)',
  'site/src/main.js': `import { sum } from 'commons/sum'; export default sum(1, 2, 3)`,
}
const runs = {
  ...counter,
  'commons/runs.js': `export default 'runs:'`,
  'site/src/main.js': `import outside from 'commons/runs'; export default outside`,
}

const babelLoader = (rule, options) => ({
  rules: [{ test: /\.jsx?$/, ...rule, use: { loader: require.resolve('babel-loader'), options } }],
})
const rollupBabel = options => ({
  after: [require('@rollup/plugin-babel').babel({ babelHelpers: 'bundled', ...options })],
})

describe.each(['webpack', 'rspack'])('%s with babel-loader', host => {
  test.for(['include: src', 'no include'])('and %s, a sibling folder is ES5 only with the plugin', async reach => {
    const project = site({ ...sum, 'site/.babelrc': ES5 })
    const settings = babelLoader(reach === 'no include' ? {} : { include: project.path('site/src') })
    const without = await build(host, project, {
      ...settings,
      plugin: false,
      config: { resolve: { alias: { commons: project.path('commons') } } },
    })
    expect(without.code).toContain('(...numbers) =>')
    const { code, value } = await build(host, project, settings)
    expect(code).not.toMatch(MODERN)
    expect(value).toBe(6)
  })

  test.for(['.babelrc', 'babel.config.json', 'its options', 'its configFile'])(
    'a file that the rule reaches is compiled once, by %s',
    async place => {
      const config = { plugins: ['./count.cjs'] }
      const project = site({
        ...runs,
        ...(place !== 'its options' && { [`site/${place === 'its configFile' ? 'custom.json' : place}`]: config }),
      })
      const options = { 'its options': config, 'its configFile': { configFile: './custom.json' } }[place]
      expect(
        (await build(host, project, babelLoader({}, { cacheDirectory: project.path('cache'), ...options }))).value,
      ).toBe('runs:+')
      expect((await build(host, project, babelLoader({ include: project.path('site/src') }, options))).value).toBe(
        'runs:+',
      )
    },
  )

  test('types that another loader strips need no Babel', async () => {
    const project = site(
      {
        'commons/text.ts': 'export default 1 as number',
        'site/src/main.js': `export { default } from 'commons/text'`,
        'site/strip.cjs': `module.exports = code => code.replace(' as number', ' + 1')`,
      },
      [],
    )
    expect(
      (await build(host, project, { rules: [{ test: /\.ts$/, loader: project.path('site/strip.cjs') }] })).value,
    ).toBe(2)
  })
})

describe.each(['rollup', 'rolldown', 'vite'])('%s with @rollup/plugin-babel', host => {
  test.skipIf(majorOf('@babel/core') > 7).for(['.babelrc', 'babel.config.json', 'its options', 'its extends'])(
    'a file is compiled once, by %s',
    async place => {
      const config = { plugins: ['./count.cjs'] }
      const project = site({
        ...runs,
        ...(place !== 'its options' && { [`site/${place === 'its extends' ? '.babelrc' : place}`]: config }),
      })
      const options = {
        'its options': config,
        'its extends': { extends: project.path('site/.babelrc'), babelrc: false },
      }[place]
      process.chdir(project.root)
      expect((await build(host, project, rollupBabel(options))).value).toBe('runs:+')
      expect((await build(host, project, rollupBabel({ ...options, include: 'src/**' }))).value).toBe('runs:+')
    },
  )
})

describe.each(BUNDLERS)('%s', host => {
  test("the app's .babelrc makes a sibling folder ES5", async () => {
    const project = site({ ...sum, 'site/.babelrc': ES5 })
    expect((await build(host, project, { options: { transpile: false } })).code).toMatch(MODERN)
    const { code, value } = await build(host, project)
    expect(code).not.toMatch(MODERN)
    expect(value).toBe(6)
  })

  test("a shared component gets the app's React, @babel/runtime and core-js", async () => {
    const project = site(
      {
        'site/.babelrc': {
          targets: { ie: '11' },
          presets: [
            '@babel/preset-env',
            ['@babel/preset-react', { runtime: 'automatic', development: false }],
            '@babel/preset-typescript',
          ],
          plugins: [
            ['@babel/plugin-transform-runtime', { moduleName: '@babel/runtime' }],
            ['polyfill-corejs3', { method: 'usage-global', version: '3.40' }],
          ],
        },
        // Copies that the shared folder would find first, and that must not be used.
        ...npmPackage('core-js', 'commons/node_modules/core-js'),
        ...npmPackage('@babel/runtime', 'commons/node_modules/@babel/runtime'),
        'commons/Tag.tsx': `import { useState } from 'react'
        export class Model { constructor(public size: number) {} }
        export const hook = useState
        export const Tag = ({ items }: { items: string[] }) => <b>{items.at(-1)}</b>`,
        'site/src/main.js': `import { useState } from 'react'; import { hook, Model, Tag } from 'commons/Tag'
        export default [hook === useState, Tag({ items: ['x', 'y'] }).props.children, new Model(3).size]`,
      },
      [
        ...BABEL,
        'react',
        'core-js',
        '@babel/runtime',
        '@babel/plugin-transform-runtime',
        'babel-plugin-polyfill-corejs3',
      ],
    )
    const { code, value } = await build(host, project, { commonjs: true })
    expect(value).toEqual([true, 'y', 3])
    expect(code).toMatch(/at: function at\(|function at\(index\)/)
    expect(code).toContain('Cannot call a class as a function')
  })

  test('a thrown error maps back to the original line', async () => {
    const project = site({
      'site/.babelrc': ES5,
      'commons/one.js': 'export default 1',
      'commons/fail.ts': `import one from 'commons/one'\ntype Unused = 1\n\nexport class Thrower {\n  run(...rest: number[]) {\n    throw new Error('boom' + one + rest)\n  }\n}`,
      'site/src/main.js': `import { Thrower } from 'commons/fail'; export default () => new Thrower().run()`,
    })
    const { out } = await build(host, project, { sourcemap: true })
    const script = `try { require(${JSON.stringify(out)}).default() } catch (error) { console.log(error.stack) }`
    expect(
      execFileSync(process.execPath, ['--enable-source-maps', '-e', script], { encoding: 'utf8' }).split('\n')[1],
    ).toMatch(/commons[/\\]fail\.ts:6:/)
  })

  test('ES modules stay ES modules, and CommonJS gets its helpers by require', async () => {
    const project = site(
      {
        'site/.babelrc': {
          presets: [['@babel/preset-env', { targets: { ie: '11' }, modules: 'commonjs' }]],
          plugins: ['@babel/plugin-transform-runtime'],
        },
        'commons/old.cjs': 'class Old {}\nmodule.exports = typeof new Old()',
        'commons/new.js': `export const used = 'kept'; export const unused = 'shake me'`,
        'site/src/main.js': `import old from 'commons/old.cjs'; import { used } from 'commons/new'; export default [old, used]`,
      },
      [...BABEL, '@babel/runtime', '@babel/plugin-transform-runtime'],
    )
    const config = {
      vite: { build: { commonjsOptions: { include: [/./] } } },
      webpack: { mode: 'production' },
      rspack: { mode: 'production' },
    }[host]
    const { code, value } = await build(host, project, { commonjs: true, config })
    expect(value).toEqual(['object', 'kept'])
    expect(code).not.toContain('shake me')
  })
})

describe.each(HOSTS)('%s', host => {
  test.for([{}, { exclude: ['**/skipped.js'] }])(
    'babel-plugin-istanbul covers a sibling package, with options %j',
    async options => {
      const project = site(
        { ...sum, 'commons/package.json': { name: 'commons' }, 'site/.babelrc': { plugins: [['istanbul', options]] } },
        [...BABEL, 'babel-plugin-istanbul'],
      )
      expect((await build(host, project)).value).toBe(6)
      expect(Object.values(globalThis.__coverage__[project.path('commons/sum.js')].f)).toEqual([1, 3])
    },
  )

  test('include, exclude and babel', async () => {
    const project = site({
      ...counter,
      ...npmPackage('dep', 'site/node_modules/dep'),
      'site/node_modules/dep/index.js': `export default 'runs:'`,
      'commons/a.js': `export default 'runs:'`,
      'commons/vendor/b.js': `export default 'runs:'`,
      'site/src/main.js': `import a from 'commons/a'; import b from 'commons/vendor/b'; import dep from 'dep'; export default [a, b, dep, 'runs:']`,
    })
    const transpile = {
      include: ['node_modules/dep'],
      exclude: '../commons/vendor/**',
      babel: { plugins: ['./count.cjs'] },
    }
    expect((await build(host, project, { options: { transpile } })).value).toEqual([
      'runs:+',
      'runs:',
      'runs:+',
      'runs:',
    ])
  })

  test("without a Babel config, JSX is stripped by the file's own tsconfig", async () => {
    const project = site({
      'commons/tsconfig.json': tsconfig({ jsx: 'react', jsxFactory: 'String', allowJs: true }),
      'commons/typed.tsx': 'const name: string = <typed />; export default name',
      'commons/plain.js': 'export default <plain />',
      'site/src/main.js': `import a from 'commons/typed'; import b from 'commons/plain'; export default [a, b]`,
    })
    expect((await build(host, project)).value).toEqual(['typed', 'plain'])
  })

  test('plain JavaScript needs no Babel', async () => {
    expect((await build(host, site(sum, []))).value).toBe(6)
  })

  test('a config in package.json, kept to src by `only`, still applies', async () => {
    const project = site({
      ...runs,
      'site/package.json': { name: 'site', babel: { only: ['./src'], plugins: ['./count.cjs'] } },
    })
    expect((await build(host, project)).value).toBe('runs:+')
  })

  test('a syntax error names the file', async () => {
    const project = site({ ...sum, 'site/.babelrc': ES5, 'commons/sum.js': 'export const = 1' })
    await expect(build(host, project)).rejects.toThrow(/commons[/\\]sum\.js: Unexpected token \(1:13\)/)
  })
})
