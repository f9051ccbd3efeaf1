// Every way to build again without a restart. `current()` gives what the newest build exports, or its error's message.
import { onTestFinished } from 'vitest'
import { compilers, configs, evaluate, jobFor, plainMessage, problemsOf, require, startVite } from './bundlers.js'

function followEvents(watcher, report) {
  watcher.on('event', event => {
    if (event.code === 'ERROR') report(event.error)
    if (event.code === 'BUNDLE_END') report()
    event.result?.close?.()
  })
  onTestFinished(() => watcher.close())
}

const watchCompiler = (name, mode) => (job, report) => {
  const compiler = compilers[name]({ ...configs[name](job), mode, cache: true })
  const watching = compiler.watch({}, (error, stats) => report(error ?? problemsOf(stats).error))
  onTestFinished(() => new Promise(resolve => watching.close(resolve)))
}

async function esbuildContext(job, report) {
  const reporter = {
    name: 'report',
    setup: build =>
      build.onEnd(({ errors }) => report(errors.length ? new Error(errors.map(({ text }) => text).join()) : undefined)),
  }
  const context = await require('esbuild').context(configs.esbuild({ ...job, after: [reporter] }))
  onTestFinished(() => context.dispose())
  return context
}

const starters = {
  'vite-dev': async (job, report) => {
    const server = await startVite({ ...job, config: { server: { watch: {} } } })
    return () => server.ssrLoadModule(job.entry).then(module => report(undefined, module.default), report)
  },
  'vite build --watch': async (job, report) =>
    followEvents(
      await (await import('vite')).build(configs.vite({ ...job, config: { build: { watch: {} } } })),
      report,
    ),
  'rollup watch': (job, report) => followEvents(require('rollup').watch(configs.rollup(job)), report),
  'rolldown watch': async (job, report) =>
    followEvents((await import('rolldown')).watch(configs.rolldown(job)), report),
  'webpack watch': watchCompiler('webpack', 'none'),
  'rspack watch': watchCompiler('rspack', 'none'),
  // Only in this mode does Rspack 2 keep the modules that did not change.
  'rspack watch, development': watchCompiler('rspack', 'development'),
  'esbuild rebuild': async (job, report) => {
    const context = await esbuildContext(job, report)
    return () => context.rebuild().catch(() => {})
  },
  'esbuild watch': async (job, report) => void (await (await esbuildContext(job, report)).watch()),
}

export const WATCHERS = Object.keys(starters)

export async function watch(name, project, settings) {
  const job = jobFor(project, settings)
  let latest
  const ask = await starters[name](job, (error, value) => {
    latest = error ? plainMessage(error) : (value ?? evaluate(job.out))
  })
  return async () => {
    await ask?.()
    return latest
  }
}
