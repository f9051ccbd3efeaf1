import path from 'node:path'
import { expect, test, vi } from 'vitest'
import { run } from '../../../src/cli/init/run.ts'
import { packageFolder } from '../../support/project.js'
import { setUp } from '../support.js'

const bin = (name, file) => path.join(packageFolder(name), file)

/** What each tool needs installed, and the commands that build the app and run it. */
const HOSTS = {
  vite: {
    install: ['vite', 'vite-tsconfig-paths', 'sass'],
    steps: [[bin('vite', 'bin/vite.js'), 'build', '--ssr', 'src/main.js', '--logLevel', 'error'], ['run.cjs']],
  },
  vitest: { install: ['vite', 'vitest'], steps: [[bin('vitest', 'vitest.mjs'), 'run', '--globals', '--maxWorkers=1']] },
  webpack: { install: ['webpack', 'tsconfig-paths-webpack-plugin'], steps: [['pack.cjs', 'webpack'], ['run.cjs']] },
  rspack: { install: ['@rspack/core'], steps: [['pack.cjs', '@rspack/core'], ['run.cjs']] },
  rollup: {
    install: ['rollup', '@rollup/plugin-alias', '@rollup/plugin-node-resolve'],
    steps: [[bin('rollup', 'dist/bin/rollup'), '-c', '--silent'], ['run.cjs']],
  },
  esbuild: { install: ['esbuild'], steps: [['build.mjs'], ['run.cjs']] },
  jest: {
    install: ['jest', 'babel-plugin-module-resolver'],
    steps: [[bin('jest', 'bin/jest.js'), '--runInBand', '--no-cache']],
  },
  babel: { install: ['@babel/core', 'babel-plugin-module-resolver'], steps: [['compile.cjs'], ['src/main.out.js']] },
  node: { install: ['tsconfig-paths'], steps: [['src/main.js']] },
}

const RUNNERS = {
  'run.cjs': `const fs = require('fs')
import('./dist/' + fs.readdirSync('dist').find(name => /^main\\.m?js$/.test(name)))`,
  // The name is computed, as webpack-cli's would be: an import of the config would keep init from editing it.
  'pack.cjs': `const name = require('fs').readdirSync('.').find(file => /pack\\.config\\./.test(file))
import('./' + name).then(async ({ default: config }) => {
  const options = typeof config === 'function' ? await config({}, {}) : config
  require(process.argv[2])(options, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'))
  })
})`,
  'compile.cjs': `require('fs').writeFileSync('src/main.out.js', require('@babel/core').transformFileSync('src/main.js').code)`,
}

const modules = (...files) => Object.fromEntries(files.map(file => [file, `export default '${file}'\n`]))
export const commonModules = (...files) => Object.fromEntries(files.map(file => [file, `module.exports = '${file}'\n`]))

/** An app that prints the file that each specifier reaches. */
export const app = (specifiers, ...files) => ({
  'src/main.js': [
    ...specifiers.map((specifier, index) => `import m${index} from '${specifier}'`),
    `console.log('reached', ${specifiers.map((_, index) => `m${index}`).join(', ')})\n`,
  ].join('\n'),
  ...modules(...files),
})

const requiring = specifiers =>
  `process.stdout.write(['reached', ${specifiers.map(specifier => `require('${specifier}')`).join(', ')}].join(' ') + '\\n')\n`

export const commonApp = (specifiers, ...files) => ({
  'src/main.js': requiring(specifiers),
  ...commonModules(...files),
})

export const jestApp = (specifiers, ...files) => ({
  'src/main.test.js': `test('imports', () => {\n${requiring(specifiers)}})\n`,
  ...commonModules(...files),
})

/** A project in which `init` runs within this process, which is much quicker than starting the command. */
export function project(files, options) {
  const made = setUp(files, options)
  const init = (flags = { write: true }) => {
    let printed = ''
    const spies = [process.stdout, process.stderr].map(stream =>
      vi.spyOn(stream, 'write').mockImplementation(text => Boolean((printed += text))),
    )
    const cwd = vi.spyOn(process, 'cwd').mockReturnValue(made.root)
    try {
      run([], flags)
    } finally {
      for (const spy of [...spies, cwd]) spy.mockRestore()
    }
    return printed
  }
  return { ...made, init }
}

function reached(made, host) {
  const results = HOSTS[host].steps.map(step => made.node(step, { env: { ...process.env, NODE_ENV: undefined } }))
  for (const { status, stdout, stderr } of results) expect(status, stdout + stderr).toBe(0)
  return /reached .*/.exec(results.at(-1).stdout)[0]
}

/**
 * Runs `init` on each case. `becomes` holds files' whole texts, `has` and `lacks` parts of them, `same` the files that
 * must not change, and `says` parts of the report. The app is really built and run before and after: always for a
 * case with `quick`, and for all with LONG=1.
 */
export function eachCase(hosts, cases) {
  test.each(Object.entries(cases))('%s', { timeout: 120_000 }, (_, { files, options, quick, ...expected }) => {
    const built = quick || process.env.LONG ? [expected.hosts ?? hosts].flat() : []
    const install = [
      'unplugin-aliases',
      ...new Set([expected.hosts ?? hosts].flat().flatMap(host => HOSTS[host].install)),
    ]
    const inRoot = Object.entries(built.length ? RUNNERS : {}).map(([name, text]) => [
      path.join(options?.root ?? '.', name),
      text,
    ])
    const made = project(
      { ...Object.fromEntries(inRoot), '.gitignore': 'dist\n*.out.js\n', ...files },
      { install, ...options },
    )
    const before = built.map(host => reached(made, host))
    const original = made.snapshot()
    const report = made.init()
    const snapshot = made.snapshot()
    for (const [name, text] of Object.entries(expected.becomes ?? {}))
      expect(typeof text === 'string' ? made.read(name) : made.json(name), report).toEqual(text)
    for (const [name, parts] of Object.entries(expected.has ?? {}))
      for (const part of [parts].flat()) expect(made.read(name), report).toContain(part)
    for (const [name, parts] of Object.entries(expected.lacks ?? {}))
      for (const part of [parts].flat()) expect(made.read(name), report).not.toContain(part)
    for (const name of expected.same ?? []) expect(snapshot[name], report).toBe(original[name])
    for (const part of [expected.says ?? []].flat()) expect(report).toMatch(part)
    expect(made.init()).toContain('Nothing to change.')
    expect(made.snapshot()).toEqual(snapshot)
    expect(built.map(host => reached(made, host))).toEqual(before)
  })
}

export const paths = (entries, more) => ({ compilerOptions: { ...more, paths: entries } })
export const AT_SRC = paths({ '@/*': ['./src/*'] })
