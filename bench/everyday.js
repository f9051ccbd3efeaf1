// What people wait for all day. A task's time is that of its whole process, unless it gives one of its own.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { compilerFor, viteConfig } from './hosts.js'
import { median } from './measure.js'

const require = createRequire(import.meta.url)
const VITE_WAYS = ['built-in', 'vite-tsconfig-paths', 'unplugin-aliases']

/** From the start of the server until every module of the page is transformed. */
async function firstPage(way, job) {
  const { createServer } = await import('vite')
  const config = await viteConfig(way, job)
  const optimizeDeps = { entries: [job.entry] }
  const server = await createServer({
    ...config,
    cacheDir: path.join(job.top, `node_modules/.vite-${way}`),
    optimizeDeps,
    server: { middlewareMode: true, ws: false },
  })
  const { client } = server.environments
  const seen = new Set()
  const visit = async url => {
    if (seen.has(url)) return
    seen.add(url)
    await client.transformRequest(url)
    const { importedModules } = await client.moduleGraph.getModuleByUrl(url)
    await Promise.all([...importedModules].map(module => visit(module.url)))
  }
  await visit(`/${path.relative(job.root, job.entry)}`)
  if (!client.moduleGraph.getModulesByFile(job.leaf)) throw new Error('The page is not whole')
  await server.close()
}

const EDITS = 15

/** The median of the edits to one file, from the moment that the watcher reports it. Rspack is incremental only in this mode. */
async function rebuild(host, way, job) {
  const compiler = await compilerFor(host, way, job, { mode: 'development', devtool: false })
  const times = []
  let start
  compiler.hooks.watchRun.tap({ name: 'bench', stage: -Infinity }, () => void (start = performance.now()))
  await new Promise((resolve, reject) =>
    compiler.watch({}, (error, stats) => {
      if (error || stats.hasErrors()) return reject(error ?? new Error(stats.toString('errors-only')))
      if (compiler.modifiedFiles?.has(job.leaf)) times.push(performance.now() - start)
      if (times.length === EDITS) resolve()
      else setTimeout(() => fs.appendFileSync(job.leaf, `\n;globalThis.edit = ${times.length}`), 200)
    }),
  )
  return { ms: median(times) }
}

function writeTest({ root, entry }) {
  const file = path.join(root, 'src/app.test.ts')
  fs.writeFileSync(
    file,
    `import value from ${JSON.stringify(entry)}\ntest('the app', () => expect(value).toBeGreaterThan(0))`,
  )
}

async function vitest(way, job) {
  writeTest(job)
  const { startVitest } = await import('vitest/node')
  const run = await startVitest(
    'test',
    [],
    { root: job.root, config: false, watch: false, globals: true, reporters: [{}] },
    await viteConfig(way, job),
  )
  if (run.state.getFiles()[0]?.result.state !== 'pass') throw new Error('The test failed')
}

async function jest(way, job) {
  writeTest(job)
  const config = {
    rootDir: job.root,
    cacheDirectory: path.join(job.top, 'node_modules/.jest'),
    transform: { '\\.[jt]s$': require.resolve('./strip-types.cjs') },
    transformIgnorePatterns: [],
    reporters: [],
    ...(way !== 'none' && { resolver: require.resolve('../dist/jest.mjs') }),
  }
  const { results } = await require('jest').runCLI({ config: JSON.stringify(config), runInBand: true }, [job.root])
  if (results.numPassedTests !== 1) throw new Error('The test failed')
}

export const TASKS = {
  'Vite dev server, first page': { ways: VITE_WAYS, run: firstPage },
  'webpack, rebuild': { ways: ['built-in', 'unplugin-aliases'], run: (way, job) => rebuild('webpack', way, job) },
  'Rspack, rebuild': { ways: ['built-in', 'unplugin-aliases'], run: (way, job) => rebuild('rspack', way, job) },
  Vitest: { ways: VITE_WAYS, run: vitest },
  Jest: { ways: ['unplugin-aliases'], run: jest },
}
