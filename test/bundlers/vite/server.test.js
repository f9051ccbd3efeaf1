import { execFile } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, onTestFinished, test } from 'vitest'
import { build, jobFor, startVite } from '../../support/bundlers.js'
import { createProject, majorOf, markers, npmPackage, packageFolder, tsconfig } from '../../support/project.js'

const commonJs = (name, folder = `node_modules/${name}`) => ({
  ...npmPackage(name, folder),
  [`${folder}/index.js`]: `exports.file = '${folder}/index.js'`,
})

/** Serves on a port of its own. The path is sent as written, with no `..` tidied away. */
async function listen(job) {
  const server = await startVite(job)
  const socket = http.createServer(server.middlewares)
  await new Promise(resolve => socket.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void socket.close().closeAllConnections())
  const get = url =>
    new Promise((resolve, reject) =>
      http
        .get({ host: '127.0.0.1', port: socket.address().port, path: url }, async response => {
          resolve({ status: response.statusCode, text: (await response.toArray()).join('') })
        })
        .on('error', reject),
    )
  return { server, get }
}

const importsIn = code => [...code.matchAll(/(?:from|import) ?"(\/[^"]+)"/g)].map(([, url]) => url)

test('a cold start finds the packages behind aliases, and bundles each once under its own name', async () => {
  const project = createProject(
    {
      'site/tsconfig.json': tsconfig({
        paths: { '@/*': ['./src/*'], '~kit/*': ['../kit/*'], deep: ['./node_modules/bulk/part.js'] },
      }),
      'site/package.json': {
        name: 'site',
        imports: { '#fetch': 'fetcher' },
        'unplugin-aliases': { alias: { big: 'small' } },
      },
      ...Object.assign(
        {},
        ...['hidden', 'small', 'big', 'fetcher', 'lent', 'bulk', 'user'].map(name =>
          commonJs(name, `site/node_modules/${name}`),
        ),
      ),
      'site/node_modules/bulk/part.js': `exports.file = 'part'`,
      'site/node_modules/user/index.js': `exports.file = require('big').file`,
      'site/index.html': '<script type="module" src="/entry.js"></script>',
      'site/entry.js': `import '@/inner'; import '~kit/tag'; import 'big'; import 'small'; import '#fetch'; import 'user'${majorOf('vite') > 5 ? `; import 'deep'` : ''}`,
      'site/src/inner.ts': `import 'hidden'`,
      'kit/tag.ts': `import 'lent'`,
    },
    { root: 'site' },
  )
  const job = jobFor(project, { config: { optimizeDeps: {} } })
  const { server, get } = await listen(job)
  const sent = []
  const channel = server.environments?.client.hot ?? server.hot
  channel.send = message => sent.push(message)

  const served = new Map()
  const crawl = async url => {
    if (served.has(url)) return
    served.set(url, undefined)
    const { status, text } = await get(url)
    expect(status, url).toBe(200)
    served.set(url, text)
    await Promise.all(importsIn(text).map(crawl))
  }
  await crawl('/entry.js')
  const { optimized } = JSON.parse(project.read('site/node_modules/.vite/deps/_metadata.json'))
  expect(Object.keys(optimized).sort()).toEqual([
    ...(majorOf('vite') > 5 ? ['bulk/part.js'] : []),
    'fetcher',
    'hidden',
    'lent',
    'small',
    'user',
  ])
  const everything = [...served.values()].join('\n')
  expect(everything.split(`"site/node_modules/small/index.js"`)).toHaveLength(2)
  expect(everything).not.toContain('node_modules/big')
  expect([job.warnings, sent]).toEqual([[], []])
})

test('sources outside the root are served, and nothing more', async () => {
  const project = createProject(
    {
      'site/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], 'commons/*': ['../commons/*'] } }),
      'site/entry.js': `import 'commons/used'`,
      'site/src/a.ts': '',
      'commons/used.ts': `export default 'served'`,
      'commons/unused.txt': 'SECRET',
      'secret.txt': 'SECRET',
      'secret.js': `export default 'SECRET'`,
    },
    { root: 'site' },
  )
  const answers = async plugin => {
    const { get } = await listen(jobFor(project, { plugin, config: { appType: 'custom' } }))
    if (plugin) expect((await get(importsIn((await get('/entry.js')).text)[0])).text).toContain('served')
    const names = [
      '@/../../secret.txt',
      '@/../../secret.js',
      '@/%2e%2e/%2e%2e/secret.txt',
      'commons/../secret.txt',
      'commons/unused.txt',
    ]
    const urls = names.flatMap(name =>
      ['/', '/@id/'].flatMap(start => ['', '?raw', '?import&raw', '?import&inline'].map(query => start + name + query)),
    )
    const responses = await Promise.all(urls.map(get))
    return responses.map(
      ({ status, text }, index) =>
        `${urls[index]} ${/SECRET|U0VDUkVU/.test(text) ? 'leaks' : urls[index].includes('unused') || status}`,
    )
  }
  const withPlugin = await answers(true)
  expect(withPlugin).toEqual(await answers(false))
  if (majorOf('vite') > 5) expect(withPlugin.join()).not.toContain('leaks')
})

test('no id that the plugin makes up opens a file that `server.fs` closes', async () => {
  const closed = [
    'private/notes.txt',
    'private/key.js',
    'private/mark.svg',
    'site/.env',
    'site/src/denied.svg',
    'site/src/denied.js',
  ]
  const project = createProject(
    {
      'site/tsconfig.json': tsconfig({
        paths: { '@/*': ['./src/*'], 'private/*': ['../private/*'], constants: ['../private/key.js'] },
      }),
      'site/package.json': { name: 'site', 'unplugin-aliases': { alias: { big: 'small', 'any/*': '*' } } },
      ...commonJs('small', 'site/node_modules/small'),
      'site/twin.js': `import 'small'; import '../private/key.js'`,
      'site/server.js': `import 'big'; import 'constants'`,
      ...Object.fromEntries(
        closed.map(file => [file, file.endsWith('.svg') ? '<svg>SECRET</svg>' : `export default 'SECRET'`]),
      ),
    },
    { root: 'site' },
  )
  // Ids of other hosts are among them: they must mean nothing here.
  const starts = [
    '/__unplugin-aliases__.js?package=',
    `/@fs${project.root}/__unplugin-aliases__.js?package=`,
    '/@unplugin-aliases/',
    '/@id//@unplugin-aliases/',
    '/@id/__x00__unplugin-aliases:missing:',
    '/@id/__x00__',
    '/@id/unplugin-aliases/from-app/',
    '/@id/unplugin-aliases/unresolved/',
    '/@id/aliases-disabled:',
    '/@id/any/',
    '/@id/',
    '/',
  ]
  const names = [
    ...closed.flatMap(file => [project.path(file), `../${file}`]),
    'private/mark.svg',
    'private/key.js',
    'private/note.txt',
    '@/denied.svg',
    '@/denied.js',
    'constants',
  ]
  const leaks = async plugin => {
    const config = { appType: 'custom', ssr: {}, server: { fs: { allow: [project.root], deny: ['.env', 'denied.*'] } } }
    const { server, get } = await listen(jobFor(project, { plugin, config }))
    // The ids that were issued for the server side must not serve a browser either.
    await server.ssrLoadModule(plugin ? '/server.js' : '/twin.js')
    const urls = starts.flatMap(start =>
      names.flatMap(name => ['', '?import', '?import&raw'].map(query => start + name + query)),
    )
    const found = []
    for (const url of [...urls, ...closed.map(file => `/@fs${project.path(file)}`)]) {
      if (/SECRET|U0VDUkVU|nearest:/.test((await get(url)).text)) found.push(url)
    }
    return found
  }
  const without = await leaks(false)
  expect((await leaks(true)).filter(url => !without.includes(url))).toEqual([])
})

describe('server-side rendering with packages left to Node', () => {
  const files = {
    'site/tsconfig.json': tsconfig({ paths: { dep: ['./src/dep.ts'], constants: ['./src/constants.ts'] } }),
    'site/package.json': { name: 'site', 'unplugin-aliases': { alias: { big: 'small', other: 'small' } } },
    ...Object.assign({}, ...['dep', 'big', 'small', 'view'].map(name => commonJs(name, `site/node_modules/${name}`))),
    ...markers('site/src/dep.ts', 'site/src/constants.ts'),
    'commons/tag.js': `export { default } from 'view'`,
    'site/entry.js': `import view from 'view'; import dep from 'dep'; import constants from 'constants'; import big from 'big'; import { file } from 'other'; import lent from '../commons/tag.js'
      export default [dep.file, constants.file, big.file, file, lent === view]`,
  }

  test('in dev', async () => {
    const small = 'site/node_modules/small/index.js'
    expect((await build('vite-dev', createProject(files, { root: 'site' }), { config: { ssr: {} } })).value).toEqual([
      'site/src/dep.ts',
      'site/src/constants.ts',
      small,
      small,
      true,
    ])
  })

  test('in dev, with `noExternal`, which keeps packages from Node but not built-in modules', async () => {
    const entry = `import dep from 'dep'; import constants from 'constants'; export default [dep.file, constants.file]`
    const project = createProject({ ...files, 'site/entry.js': entry }, { root: 'site' })
    const { value } = await build('vite-dev', project, { config: { ssr: { noExternal: true } } })
    expect(value).toEqual(['site/src/dep.ts', 'site/src/constants.ts'])
  })

  test('in a build', async () => {
    const project = createProject(files, { root: 'site' })
    const { code } = await build('vite', project, { config: { build: { ssr: 'entry.js' } } })
    expect([...code.matchAll(/require\(["'](.*?)["']\)/g)].map(([, name]) => name).sort()).toEqual(['small', 'view'])
    expect(code).toContain('site/src/constants.ts')
  })
})

test('Vitest: a mock applies under either spelling, and setup files take aliases', async () => {
  const project = createProject(
    {
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      'vitest.config.mjs': `import aliases from 'unplugin-aliases/vite'; export default { plugins: [aliases()], test: { setupFiles: ['@/setup'] } }`,
      ...markers('src/a.ts', 'src/b.ts', 'src/c.ts', 'src/auto.ts', 'src/__mocks__/auto.ts'),
      'src/setup.ts': `import { vi } from 'vitest'; vi.mock('@/c', () => ({ default: 'mocked in setup' }))`,
      'src/all.test.ts': `import fs from 'node:fs'; import { test, vi } from 'vitest'
      import a from './a'; import b from '@/b'; import c from './c'; import auto from '@/auto'; import ghost from '@/ghost'
      vi.mock('@/a', () => ({ default: 'mocked by alias' }))
      vi.mock('./b', () => ({ default: 'mocked by path' }))
      vi.mock('@/auto')
      vi.mock('@/ghost', () => ({ default: 'never written' }))
      test('all', async () => {
        const miss = await Promise.resolve(import('@/typo')).catch(error => error.message.split('\\n')[0])
        fs.writeFileSync('seen.json', JSON.stringify([a, b, c, auto.file, ghost, (await vi.importActual('@/a')).default.file, miss]))
      })`,
    },
    { install: ['unplugin-aliases', 'vitest'] },
  )
  await promisify(execFile)(process.execPath, [path.join(packageFolder('vitest'), 'vitest.mjs'), 'run'], {
    cwd: project.root,
  })
  expect(JSON.parse(fs.readFileSync(project.path('seen.json'), 'utf8'))).toEqual([
    'mocked by alias',
    'mocked by path',
    'mocked in setup',
    'src/__mocks__/auto.ts',
    'never written',
    'src/a.ts',
    'Cannot resolve "@/typo" from src/all.test.ts',
  ])
})
