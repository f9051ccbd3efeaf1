// Prints the figures of docs/speed.md: `node bench/run.js [builds] [everyday] [stage] [profile] [scores] [core] [scale] [startup] [check] [--host H] [--shape S] [--rounds N] [--chart FILE]`.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { generateApp } from './app.js'
import { chart } from './chart.js'
import { TASKS } from './everyday.js'
import { FLOOR, FLOORS } from './floor.js'
import { hosts } from './hosts.js'
import { RESOLVERS } from './lookups.js'
import { inChild, median, table, timeNode } from './measure.js'
import { profileBuild } from './profile.js'
import { addBabelConfig } from './stage.js'

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    host: { type: 'string', multiple: true, default: Object.keys(hosts) },
    shape: { type: 'string', multiple: true, default: ['workspace', 'app'] },
    rounds: { type: 'string', default: '5' },
    chart: { type: 'string' },
  },
})
const work = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'aliases-bench-')))
const dist = name => path.join(import.meta.dirname, '../dist', `${name}.mjs`)
const repeat = (action, times = Number(flags.rounds)) => Array.from({ length: times }, action)
const medianOf = (results, field) => median(results.map(result => result[field]))

function app(settings) {
  const { imports, ...job } = generateApp(fs.mkdtempSync(path.join(work, 'app-')), settings)
  fs.writeFileSync(path.join(job.root, 'imports.json'), JSON.stringify(imports))
  return job
}

function timeBuild(host, way, job) {
  try {
    fs.rmSync(job.out, { force: true })
    const { ms } = inChild('build', { host, way, job }, job.root)
    return { ms, value: timeNode(['-p', 'require(process.argv[1]).default', job.out]).output }
  } catch {
    return { ms: Number.NaN }
  }
}

function timeTask(task, way, job) {
  try {
    const { ms, result } = inChild('everyday', { task, way, job }, job.root)
    return { ms: result?.ms ?? ms }
  } catch {
    return { ms: Number.NaN }
  }
}

/** In milliseconds. A shorter run is noisier, and gets three times the rounds. */
const SHORT_RUN = 8000

/** Each way's time over that of the relative twin in the same round. A way that fails or gives another value gets `NaN`. */
function ratios(time, ways, { aliased, relative }) {
  const start = performance.now()
  const warmUp = time('none', relative)
  const isShort = performance.now() - start < SHORT_RUN
  const isRight = ({ ms, value }) => !Number.isNaN(ms) && value === warmUp.value
  const working = ways.filter(way => isRight(time(way, aliased)))
  const round = () => {
    const twin = time('none', relative).ms
    return { twin, ...Object.fromEntries(working.map(way => [way, time(way, aliased).ms / twin])) }
  }
  const rounds = repeat(round, flags.rounds * (isShort ? 3 : 1))
  return {
    twin: `${Math.round(medianOf(rounds, 'twin'))} ms`,
    of: way => (working.includes(way) ? medianOf(rounds, way) : Number.NaN),
  }
}

const twins = shape => ({
  aliased: app({ shape, modules: 1500 }),
  relative: app({ shape, modules: 1500, isRelative: true }),
})
const shown = ratio => (Number.isNaN(ratio) ? 'fails' : ratio.toFixed(2))
const lookups = (name, { root }) => inChild('lookups', { name, root }, root, ['--expose-gc']).result

const PARTS = {
  builds() {
    const shapes = flags.shape.map(twins)
    const rows = flags.host.flatMap(host => {
      const ways = host in FLOORS ? hosts[host].ways.toSpliced(-1, 0, FLOOR) : hosts[host].ways
      const results = shapes.map(jobs => ratios((way, job) => timeBuild(host, way, job), ways, jobs))
      return ways.map((way, index) => ({
        host,
        way,
        twin: index ? '' : results[0].twin,
        ratios: results.map(result => result.of(way)),
      }))
    })
    if (flags.chart) fs.writeFileSync(flags.chart, chart(rows.map(row => ({ ...row, ratio: row.ratios[0] }))))
    return table(
      ['Host', 'Relative paths', 'Aliases by', ...flags.shape],
      rows.map(row => [row.twin && row.host, row.twin, row.way, ...row.ratios.map(shown)]),
    )
  },

  everyday() {
    const jobs = twins('workspace')
    const rows = Object.entries(TASKS).flatMap(([task, { ways }]) => {
      const result = ratios((way, job) => timeTask(task, way, job), ways, jobs)
      return ways.map((way, index) => [index ? '' : task, index ? '' : result.twin, way, shown(result.of(way))])
    })
    return table(['Task', 'Relative paths', 'Aliases by', 'workspace'], rows)
  },

  stage() {
    const job = app({ shape: 'workspace', modules: 500 })
    addBabelConfig(job)
    const rounds = repeat(() => {
      const [plugin, stage] = ['plugin', 'stage'].map(way => inChild('stage', { way, job }, job.root).ms)
      return { plugin, ratio: stage / plugin }
    })
    return table(
      ['With @rollup/plugin-babel', 'With the stage, over that'],
      [[`${Math.round(medianOf(rounds, 'plugin'))} ms`, shown(medianOf(rounds, 'ratio'))]],
    )
  },

  profile() {
    const job = app({ shape: 'workspace', modules: 1500 })
    return table(
      ['Host', 'Our code', 'Its file system calls'],
      flags.host.map(host => {
        const results = repeat(() => profileBuild(host, job))
        return [host, ...['code', 'files'].map(part => `${Math.round(medianOf(results, part))} ms`)]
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
    repeat(() => rows.forEach(({ name, job, results }) => results.push(lookups(name, job))), flags.rounds * 2 + 1)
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

  check: () =>
    table(
      ['Files', 'Time', 'Peak memory'],
      [10_000, 20_000].map(modules => {
        const { root } = app({ shape: 'app', modules })
        const report =
          'data:text/javascript,process.on("exit", () => console.log("\\n" + process.resourceUsage().maxRSS))'
        const results = repeat(() => timeNode(['--import', report, dist('cli'), 'check'], root))
        return [
          modules,
          `${(medianOf(results, 'ms') / 1000).toFixed(1)} s`,
          `${Math.round(median(results.map(({ output }) => output.trim().split('\n').at(-1) / 1024)))} MB`,
        ]
      }),
    ),
}

try {
  console.log(`Node ${process.versions.node}, ${os.availableParallelism()} cores, ${os.cpus()[0].model}`)
  for (const name of positionals.length ? positionals : Object.keys(PARTS)) console.log(`\n${name}\n\n${PARTS[name]()}`)
} finally {
  fs.rmSync(work, { recursive: true })
}
