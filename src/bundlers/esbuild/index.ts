import type { PluginBuild } from 'esbuild'
import type { Options } from '../../core/index.ts'
import type { Adapter } from './adapter.ts'
import { unlessBroken } from '../../common/errors.ts'
import { prepareModules } from '../../common/lazy.ts'
import { SCRIPT } from '../../common/scripts.ts'
import { assertSupported } from '../../common/versions.ts'
import { createAdapter } from './adapter.ts'
import { ANY_PATH, NOT_RELATIVE, uninstalledScript } from './filters.ts'
import { ScriptLoader } from './load.ts'
import { Messages } from './messages.ts'
import { RelativeImports } from './relative-imports.ts'
import { DISABLED, Resolver } from './resolve.ts'
import { Verdicts } from './verdicts.ts'

/** The state of one build. A context makes it anew for each rebuild. */
interface Run {
  messages: Messages
  verdicts: Verdicts
  resolver: Resolver
  loader: ScriptLoader
}

function startRun(adapter: Adapter): Run {
  const messages = new Messages(adapter)
  const verdicts = new Verdicts(adapter)
  const resolver = new Resolver(adapter)
  const loader = new ScriptLoader(adapter, messages, new RelativeImports(adapter, verdicts), resolver.handedOver)
  return { messages, verdicts, resolver, loader }
}

export function setUpEsbuild(build: PluginBuild, options: Options): void {
  assertSupported('esbuild', build.esbuild?.version ?? '0.14')
  const adapter = createAdapter(build, options)
  const { session, host, others } = adapter
  // Another plugin may call `build.resolve` before our `onStart` runs.
  let run = startRun(adapter)
  let hasBuilt = false

  build.onStart(() => {
    if (hasBuilt) session.update()
    hasBuilt = true
    adapter.browserField.clear()
    run = startRun(adapter)
    return prepareModules()
  })

  // The load hook already sees a script's relative imports, so most builds need no resolve call for them.
  const { engine } = session
  const seesRelative = unlessBroken(() => engine.movesRelativeImports(engine.configs.ofApp())) ?? true
  const importFilter = seesRelative ? ANY_PATH : NOT_RELATIVE
  build.onResolve({ filter: importFilter }, request => {
    const isOwnRequest = host.receive(request)
    if (isOwnRequest || run.verdicts.isKnownRight(request)) return undefined
    return run.messages.deliver(run.resolver.resolve(request))
  })

  const { skippedFolders } = session.transpiler.filterHints(session.preservesSymlinks)
  const fileFilter = skippedFolders ? uninstalledScript() : SCRIPT
  build.onLoad({ filter: fileFilter, namespace: 'file' }, args =>
    run.messages.deliver(run.loader.load(args), !others.laterLoaders.length),
  )
  build.onLoad({ filter: ANY_PATH, namespace: DISABLED }, () => ({ contents: '' }))

  build.onEnd(result => run.messages.finish(result))
}
