import { describe, expect, test } from 'vitest'
import { build, HOSTS, jobFor, startVite } from '../support/bundlers.js'
import { createProject, markers, tsconfig } from '../support/project.js'

const paths = { '@/*': ['./src/*'] }
const entry = { ...markers('src/sum.js'), 'entry.js': `export { default } from '@/sum'` }

const messageOf = promise =>
  promise.then(
    () => 'The build passed.',
    error => error.message.replace(/^[ │]+/gm, ''),
  )

describe.each(HOSTS)('%s', host => {
  test('a miss names the importer, the rule, its config, the paths tried and the nearest file', async () => {
    const project = createProject({
      'jsconfig.json': tsconfig({ paths }),
      ...markers('src/ui/Button.js'),
      'entry.js': `import '@/ui/Buton'`,
    })
    expect(await messageOf(build(host, project, { options: { extensions: ['.ts', '.js'] } }))).toContain(
      [
        'Cannot resolve "@/ui/Buton" from entry.js',
        'rule:    paths "@/*" -> "./src/*" in jsconfig.json:7:7',
        'tried:   src/ui/Buton',
        'src/ui/Buton.ts',
        'src/ui/Buton.js',
        'src/ui/Buton/index.ts',
        'nearest: src/ui/Button.js',
      ].join('\n'),
    )
  })

  test('an alias to a package that is not installed', async () => {
    const project = createProject({ 'entry.js': `import 'big'` })
    expect(await messageOf(build(host, project, { options: { alias: { big: 'small' } } }))).toMatch(
      /Cannot resolve "big" from entry.js\nrule: +alias "big" -> "small" in the options passed in code\ntried: +the package "small"/,
    )
  })

  test('a config that does not parse stops the build at its line and column', async () => {
    const project = createProject({
      ...entry,
      'jsconfig.json': '{\n  "compilerOptions": {\n    "paths": { "@/*": ["./src/*" }\n  }\n}',
    })
    expect(await messageOf(build(host, project))).toContain(
      `${project.path('jsconfig.json')}:3:34: Invalid JSON: comma expected at "}".`,
    )
  })

  test('so does a cycle of extends', async () => {
    const project = createProject({
      ...entry,
      'jsconfig.json': { extends: './a.json' },
      'a.json': { extends: './jsconfig.json' },
    })
    expect(await messageOf(build(host, project))).toContain(`${project.path('a.json')}:2:3: "extends" forms a cycle`)
  })

  test('a missing extends and an invalid pattern each warn once, and the rest counts', async () => {
    const project = createProject({
      ...entry,
      'jsconfig.json': tsconfig({ paths: { 'a/*/*': ['./a/*'], ...paths } }, { extends: './gone.json' }),
    })
    const { value, warnings } = await build(host, project)
    expect(value).toEqual({ file: 'src/sum.js' })
    expect(warnings.filter(text => text.includes('"extends" names "./gone.json"'))).toHaveLength(1)
    expect(warnings.filter(text => text.includes('The key "a/*/*" has more than one "*"'))).toHaveLength(1)
  })

  test('a bad option is named, with the nearest valid one', async () => {
    expect(await messageOf(build(host, createProject(entry), { options: { aliases: {} } }))).toContain(
      'Unknown option "aliases". Did you mean "alias"?',
    )
    const project = createProject({ ...entry, 'package.json': { 'unplugin-aliases': { selfName: 'yes' } } })
    expect(await messageOf(build(host, project))).toContain(
      `${project.path('package.json')}:3:5: The option "selfName" must be true or false, not "yes".`,
    )
  })

  test('a missing Babel names the file and the install command', async () => {
    const project = createProject(
      {
        'site/.babelrc': {},
        'site/pnpm-lock.yaml': '',
        ...markers('commons/a.js'),
        'site/entry.js': `import '../commons/a.js'`,
      },
      { root: 'site' },
    )
    const message = await messageOf(build(host, project))
    expect(message).toContain(`${project.path('commons/a.js')}: This file is outside the app's root`)
    expect(message).toContain('install: pnpm add -D @babel/core')
  })
})

describe.each(['vite', 'vite-dev', 'rollup', 'rolldown'])('%s', host => {
  test('under baseUrl, a plugin may still ask whether a package is installed', async () => {
    const project = createProject({
      'jsconfig.json': tsconfig({ baseUrl: '.' }),
      'entry.js': `export default 'ANSWER'`,
    })
    const asking = {
      name: 'asking',
      async transform(code, id) {
        return id.endsWith('entry.js')
          ? code.replace('ANSWER', (await this.resolve('not-installed', id)) ? 'found' : 'absent')
          : null
      },
    }
    expect((await build(host, project, { after: [asking] })).value).toBe('absent')
    project.write({ 'entry.js': `import 'src/typo'` })
    expect(await messageOf(build(host, project))).toContain('rule:    baseUrl "." in jsconfig.json')
  })
})

test.for(['esbuild', 'rollup', 'rolldown', 'webpack', 'rspack'])(
  '%s: an import that may fail does not stop the build',
  async host => {
    const project = createProject({
      'jsconfig.json': tsconfig({ paths }),
      'old.js': `try { exports.extra = require('@/extra') } catch {}\nexports.later = () => import('@/later').catch(() => {})`,
      'entry.js': `import old from './old.js'; export default typeof old.later`,
    })
    // webpack and Rspack do not count a caught import() as optional, with a relative path either.
    if (host === 'webpack' || host === 'rspack')
      project.write({ 'old.js': project.read('old.js').replace(`import('@/later')`, 'Promise.resolve()') })
    expect((await build(host, project, { commonjs: true })).value).toBe('function')
  },
)

test('Vite serves its client while a config is broken, so that the page can show the error and recover', async () => {
  const server = await startVite(jobFor(createProject({ ...entry, 'jsconfig.json': '{' })))
  expect((await server.transformRequest('/@vite/client')).code).toContain('WebSocket')
  await expect(server.transformRequest('/entry.js')).rejects.toThrow('Invalid JSON')
})

test('esbuild: without bundling, an alias is written as its relative import', async () => {
  const project = createProject({ ...entry, 'entry.js': `export { default } from '~/sum'` })
  expect(
    (await build('esbuild', project, { options: { alias: { '~': './src' } }, config: { bundle: false } })).code,
  ).toContain('require("./src/sum")')
})
