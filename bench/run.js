// Prints the figures of docs/speed.md: `node bench/run.js [parts] [--host H] [--task T] [--shape S] [--seconds N] [--chart FILE]`.
// The parts are the keys of `PARTS`. `--seconds` limits each comparison.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { generateApp } from './app.js'
import { chart } from './chart.js'
import { COMMANDS, timeCommands } from './commands.js'
import { TASKS } from './everyday.js'
import { floorsOf } from './floor.js'
import { hosts } from './hosts.js'
import { RESOLVERS } from './lookups.js'
import { inChild, median, table, timeNode } from './measure.js'
import { profile, STEPS } from './profile.js'
import { cellsOf, compare } from './ratios.js'
import { addBabelConfig } from './stage.js'

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    host: { type: 'string', multiple: true, default: Object.keys(hosts) },
    shape: { type: 'string', multiple: true, default: ['workspace'] },
    task: { type: 'string', multiple: true, default: Object.keys(TASKS) },
    seconds: { type: 'string', default: '120' },
    chart: { type: 'string' },
  },
})
const work = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'aliases-bench-')))
const dist = name => path.join(import.meta.dirname, '../dist', `${name}.mjs`)
const repeat = (action, times = 3) => Array.from({ length: times }, action)
const medianOf = (results, field) => median(results.map(result => result[field]))

function app(settings) {
  const { imports, ...job } = generateApp(fs.mkdtempSync(path.join(work, 'app-')), settings)
  fs.writeFileSync(path.join(job.root, 'imports.json'), JSON.stringify(imports))
  return job
}

function timeBuild(host, way, job) {
  try {
    fs.rmSync(job.out, { force: true })
    const { ms, cpu } = inChild('build', { host, way, job }, job.root)
    return { ms, cpu, value: timeNode(['-p', 'require(process.argv[1]).default', job.out]).output }
  } catch {
    return { ms: Number.NaN }
  }
}

function timeTask(task, way, job) {
  try {
    const { ms, cpu, result } = inChild('everyday', { task, way, job }, job.root)
    return result ?? { ms, cpu }
  } catch {
    return { ms: Number.NaN }
  }
}

/** Each way's time on the app with aliases, over the time of the same app with relative paths. */
const againstTwin = (time, ways, { aliased, relative }) =>
  compare(way => time(way, way === 'none' ? relative : aliased), 'none', ways, flags.seconds)

/** The rows for one comparison. */
const rowsOf = (label, result, ways) =>
  ways.map((way, index) => [...(index ? ['', ''] : [label, result.baseline]), way, ...cellsOf(result.of(way))])

const TIMES = ['Wall time', 'CPU time']

const twins = shape => ({
  aliased: app({ shape, modules: 1500 }),
  relative: app({ shape, modules: 1500, isRelative: true }),
})

const lookups = (name, { root }) => inChild('lookups', { name, root }, root, ['--expose-gc']).result

const PARTS = {
  builds() {
    const bars = []
    const tables = flags.shape.map(shape => {
      const jobs = twins(shape)
      const rows = flags.host.flatMap(host => {
        const ways = hosts[host].ways.toSpliced(-1, 0, ...floorsOf(host))
        const result = againstTwin((way, job) => timeBuild(host, way, job), ways, jobs)
        if (shape === 'workspace') bars.push(...ways.map(way => ({ host, way, ratio: result.of(way)?.wall.ratio })))
        return rowsOf(host, result, ways)
      })
      return table([`Host (${shape})`, 'Relative paths', 'Aliases by', ...TIMES], rows)
    })
    if (flags.chart) fs.writeFileSync(flags.chart, chart(bars))
    return tables.join('\n\n')
  },

  everyday() {
    const jobs = twins('workspace')
    const rows = flags.task.flatMap(task => {
      const { ways } = TASKS[task]
      return rowsOf(
        task,
        againstTwin((way, job) => timeTask(task, way, job), ways, jobs),
        ways,
      )
    })
    return table(['Task', 'Relative paths', 'Aliases by', ...TIMES], rows)
  },

  async lintResolver() {
    const [theirs, ours] = (await import('./lint.js')).RESOLVER_WAYS
    const job = app({ shape: 'monorepo', modules: 1500, isBare: true })
    const result = compare(way => inChild('lintResolver', { way, job }, job.root), theirs, [ours], flags.seconds)
    return table([`With ${theirs}`, ...TIMES], [[result.baseline, ...cellsOf(result.of(ours))]])
  },

  lintRules() {
    const job = app({ shape: 'monorepo', modules: 5000 })
    const { files, others, ours } = inChild('lintRules', { job }, job.root).result
    const row = [
      files,
      `${(others / 1000).toFixed(1)} s`,
      `${(ours / 1000).toFixed(1)} s`,
      `${((100 * ours) / others).toFixed(1)}%`,
    ]
    return table(['Files', 'ESLint without our rules', 'Our two rules', 'On top'], [row])
  },

  stage() {
    const job = app({ shape: 'workspace', modules: 500 })
    addBabelConfig(job)
    const result = compare(way => inChild('stage', { way, job }, job.root), 'plugin', ['stage'], flags.seconds)
    return table(['With @rollup/plugin-babel', ...TIMES], [[result.baseline, ...cellsOf(result.of('stage'))]])
  },

  profile() {
    const job = app({ shape: 'workspace', modules: 1500 })
    const { root } = app({ shape: 'monorepo', modules: 5000, isBare: true })
    const way = 'unplugin-aliases'
    const runs = [
      ...flags.host.map(host => [host, 'build', { host, way, job }, job.root]),
      ...['Vitest', 'Jest'].map(task => [task, 'everyday', { task, way, job }, job.root]),
      ['Lookups', 'lookups', { name: way, root }, root],
    ]
    return table(
      ['Milliseconds in', ...STEPS],
      runs.map(([label, ...run]) => {
        const results = repeat(() => profile(...run))
        return [label, ...STEPS.map(step => Math.round(medianOf(results, step)))]
      }),
    )
  },

  scores: () =>
    table(
      ['Host', 'Aliases by', 'Right', 'Error', 'Wrong file'],
      flags.host.flatMap(host =>
        hosts[host].ways.map((way, index) => {
          const { right, error, wrong } = inChild('score', { host, way }).result
          return [index ? '' : host, way, right, error, wrong]
        }),
      ),
    ),

  core() {
    const [single, monorepo] = ['app', 'monorepo'].map(shape => app({ shape, modules: 5000, isBare: true }))
    const rows = Object.keys(RESOLVERS).map(name => ({ name, job: single, results: [] }))
    rows.push(...rows.slice(0, 2).map(({ name }) => ({ name, job: monorepo, results: [] })))
    repeat(() => rows.forEach(({ name, job, results }) => results.push(lookups(name, job))), 11)
    return table(
      ['Resolver', 'Shape', 'Cold', 'Warm'],
      rows.map(({ name, job, results }) => [
        name,
        job === single ? 'app' : 'monorepo',
        ...['cold', 'warm'].map(pass => `${Math.round(medianOf(results, pass))} ms`),
      ]),
    )
  },

  scale: () =>
    table(
      ['Modules', 'Aliases', 'Cold, per lookup', 'Warm, per lookup', 'Heap'],
      [
        [5000, 100],
        [25_000, 500],
        [50_000, 1000],
      ].map(([modules, packages]) => {
        const job = app({ shape: 'app', modules, packages, isBare: true })
        const results = repeat(() => lookups('unplugin-aliases', job))
        return [
          modules,
          packages,
          ...['cold', 'warm'].map(pass => `${((medianOf(results, pass) * 1000) / results[0].count).toFixed(1)} µs`),
          `${Math.round(medianOf(results, 'megabytes'))} MB`,
        ]
      }),
    ),

  startup() {
    const bare = path.join(work, 'bare.mjs')
    const hook = path.join(work, 'hook.mjs')
    fs.writeFileSync(bare, '')
    fs.writeFileSync(
      hook,
      `import module from 'node:module'; if (module.registerHooks) module.registerHooks({}); else module.register('./bare.mjs', import.meta.url)`,
    )
    const entries = [
      ...['vite', 'core', 'jest', 'register'].map(name => [`\`/${name}\``, dist(name)]),
      ["Node's own cost of a module hook that does nothing", hook],
    ]
    const rounds = repeat(
      () => [bare, ...entries.map(([, file]) => file)].map(file => timeNode(['--import', file, bare], work).ms),
      41,
    )
    return table(
      ['Import', 'Adds'],
      entries.map(([label], index) => [
        label,
        `${Math.round(median(rounds.map(times => times[index + 1] - times[0])))} ms`,
      ]),
    )
  },

  commands() {
    const [small, large] = [5000, 50_000].map(modules => timeCommands(fs.mkdtempSync(path.join(work, 'app-')), modules))
    const cells = ({ ms, megabytes }) => `${(ms / 1000).toFixed(1)} s, ${Math.round(megabytes)} MB`
    return table(
      ['Command', '5,000 files', '50,000 files', 'Times as long'],
      COMMANDS.map((command, index) => [
        `\`${command.split(/ [@-]/)[0]}\``,
        ...[small[index], large[index]].map(cells),
        (large[index].ms / small[index].ms).toFixed(1),
      ]),
    )
  },
}

try {
  console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores, ${os.cpus()[0].model}`)
  for (const name of positionals.length ? positionals : Object.keys(PARTS))
    console.log(`\n${name}\n\n${await PARTS[name]()}`)
} finally {
  fs.rmSync(work, { recursive: true })
}
