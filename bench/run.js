// Prints the tables of docs/speed.md: `node bench/run.js [builds] [profile] [scores] [core] [scale] [startup] [check] [--host H] [--rounds N] [--chart FILE]`.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { generateApp } from './app.js'
import { chart } from './chart.js'
import { hosts } from './hosts.js'
import { RESOLVERS } from './lookups.js'
import { inChild, median, table, timeNode } from './measure.js'
import { profileBuild } from './profile.js'

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    host: { type: 'string', multiple: true, default: Object.keys(hosts) },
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

const lookups = (name, { root }) => inChild('lookups', { name, root }).result

const PARTS = {
  builds() {
    const [relative, ...shapes] = ['relative', 'app', 'monorepo'].map(shape => app({ shape, modules: 5000 }))
    const rows = flags.host.flatMap(host => {
      timeBuild(host, 'none', relative)
      const rounds = repeat(() => {
        const floor = timeBuild(host, 'none', relative)
        const ratioOf = ({ ms, value }) => (value === floor.value ? ms / floor.ms : Number.NaN)
        return {
          floor: floor.ms,
          ratios: hosts[host].ways.map(way => shapes.map(job => ratioOf(timeBuild(host, way, job)))),
        }
      })
      return hosts[host].ways.map((way, index) => {
        const [app, monorepo] = [0, 1].map(shape => median(rounds.map(({ ratios }) => ratios[index][shape])))
        return { host, way, app, monorepo, floor: index ? '' : `${Math.round(medianOf(rounds, 'floor'))} ms` }
      })
    })
    if (flags.chart) fs.writeFileSync(flags.chart, chart(rows))
    const ratio = value => (Number.isNaN(value) ? 'fails' : value.toFixed(2))
    return table(
      ['Host', 'Relative paths', 'Aliases by', 'App', 'Monorepo'],
      rows.map(row => [row.floor && row.host, row.floor, row.way, ratio(row.app), ratio(row.monorepo)]),
    )
  },

  profile() {
    const job = app({ shape: 'app', modules: 5000 })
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
    const [single, monorepo] = ['app', 'monorepo'].map(shape => app({ shape, modules: 5000 }))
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
        const job = app({ shape: 'app', modules, packages })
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
        const { root } = app({ shape: 'app', modules, functions: 12 })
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
