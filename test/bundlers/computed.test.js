import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { build, jobFor, startVite } from '../support/bundlers.js'
import { createProject, markers, tsconfig } from '../support/project.js'

const files = {
  'tsconfig.json': tsconfig({ paths: { '@/*': ['./gone/*', './src/*'], '@lang': ['./src/lang'] } }),
  ...markers('src/lang/en.ts', 'src/lang/fr.ts', 'src/lang/msg-de.ts', 'src/job.ts'),
  'src/art/logo.svg': '<svg id="logo"/>',
  'src/worker.ts': `import job from '@/job'; postMessage(job)`,
}

/** Runs `read` on the entry as written, then with `./src/` for `@/` and no plugin. Both must give the same. */
async function same(host, entry, read, settings) {
  const project = createProject({ ...files, 'entry.js': entry })
  const aliased = await read(await build(host, project, settings))
  project.write({
    'entry.js': entry.replaceAll('@/', './src/'),
    'src/worker.ts': files['src/worker.ts'].replace('@/', './'),
  })
  expect(aliased).toEqual(await read(await build(host, project, { ...settings, plugin: false })))
  return aliased
}

const value = result => result.value
const inlined = { config: { build: { assetsInlineLimit: 9999 } } }

describe.each(['vite', 'vite-dev', 'webpack', 'rspack', 'esbuild'])('%s', host => {
  test('import() of a template', async () => {
    const entry =
      'const load = async code => (await import(`@/lang/${code}.ts`)).default.file\nconst part = async code => (await import(/* note */ `@/lang/msg-${code}.ts`)).default.file\n' +
      `export default Promise.all([load('en'), load('fr'), part('de')])`
    expect(await same(host, entry, value)).toEqual(['src/lang/en.ts', 'src/lang/fr.ts', 'src/lang/msg-de.ts'])
  })
})

describe.each(['webpack', 'rspack', 'esbuild'])('%s', host => {
  test('require() of a sum', async () => {
    expect(
      await same(
        host,
        `const load = code => require('@/lang/' + code + '.ts').default; export default load(String('fr'))`,
        value,
      ),
    ).toEqual({ file: 'src/lang/fr.ts' })
  })
})

describe.each(['vite', 'vite-dev'])('%s', host => {
  test('import.meta.glob, with a negated pattern', async () => {
    const entry = `export default Object.values(import.meta.glob(['@/lang/*.ts', '!@/lang/{fr,it}.ts'], { eager: true, import: 'default' })).map(module => module.file)`
    expect(await same(host, entry, value)).toEqual(['src/lang/en.ts', 'src/lang/msg-de.ts'])
  })

  test('import.meta.glob, with a folder that is not there', async () => {
    const entry = `export default Object.values(import.meta.glob(['@/lang/en*.ts', '!@/drafts/*'], { eager: true, import: 'default' })).map(module => module.file)`
    expect(await same(host, entry, value)).toEqual(['src/lang/en.ts'])
  })

  test('?raw', async () => {
    expect(await same(host, `export { default } from '@/art/logo.svg?raw'`, value)).toBe('<svg id="logo"/>')
  })
})

describe.each(['webpack', 'rspack'])('%s', host => {
  test('require.context', async () => {
    expect(
      await same(
        host,
        `const all = require.context('@/lang', false, /^\\.\\/..\\.ts$/); export default all.keys().map(key => [key, all(key).default.file])`,
        value,
      ),
    ).toEqual([
      ['./en.ts', 'src/lang/en.ts'],
      ['./fr.ts', 'src/lang/fr.ts'],
    ])
    const project = createProject({
      ...files,
      'entry.js': `export default require.context('@lang')('./en.ts').default`,
    })
    expect((await build(host, project)).value).toEqual({ file: 'src/lang/en.ts' })
  })

  test('new URL()', async () => {
    const settings = { rules: [{ test: /\.svg$/, type: 'asset/inline' }], config: { target: 'node' } }
    expect(
      await same(
        host,
        `export default new URL('@/art/logo.svg', import.meta.url)`,
        ({ code }) => /data:image[^"]+/.exec(code)[0],
        settings,
      ),
    ).toContain(btoa('<svg id="logo"/>'))
  })
})

describe('vite', () => {
  test.for([`'@/art/logo.svg'`, '`@/art/${globalThis.name}.svg`'])('new URL(%s)', async name => {
    expect(
      await same('vite', `export default () => new URL(${name}, import.meta.url)`, ({ code }) => code, inlined),
    ).toContain('data:image/svg')
  })

  test('the dev server gives the same URLs', async () => {
    const entry = `export default [new URL('@/art/logo.svg', import.meta.url), new Worker(new URL('@/worker.ts', import.meta.url), { type: 'module' })]`
    const project = createProject({ ...files, 'entry.js': entry, 'other.js': entry.replaceAll('@/', './src/') })
    const server = await startVite(jobFor(project))
    const [aliased, relative] = await Promise.all(
      ['/entry.js', '/other.js'].map(async url => (await server.transformRequest(url)).code),
    )
    expect(aliased).toContain('/src/worker.ts?worker_file')
    expect(aliased).toBe(relative)
  })
})

const WORKERS = [
  ['vite', `import Job from '@/worker?worker'; export default () => new Job()`],
  ...['vite', 'webpack', 'rspack'].map(host => [
    host,
    `export default () => new Worker(new URL('@/worker.ts', import.meta.url), { type: 'module' })`,
  ]),
]

test.for(WORKERS)('%s bundles a worker and its own aliases: %s', async ([host, entry]) => {
  const chunksWithJob = ({ out }) =>
    fs
      .readdirSync(path.dirname(out), { recursive: true })
      .filter(
        name =>
          /\.c?js$/.test(name) &&
          /src\/job\.ts["'][^]*postMessage|postMessage[^]*src\/job\.ts["']/.test(
            fs.readFileSync(path.join(out, '..', name), 'utf8'),
          ),
      )
  expect(await same(host, entry, result => chunksWithJob(result).length)).toBe(1)
})
