import type { PluginBuild } from 'esbuild'
import type { Options } from '../../core/index.ts'
import type { OtherPlugins } from './patches.ts'
import { Session } from '../shared/session.ts'
import { BrowserField } from './browser-field.ts'
import { Host } from './host.ts'
import { otherPluginsAmong } from './patches.ts'
import { tsconfigOf } from './tsconfig.ts'
import { Twins } from './twins.ts'

/** What the hooks of one plugin instance share, across builds. */
export interface Adapter {
  build: PluginBuild
  session: Session
  host: Host
  others: OtherPlugins
  browserField: BrowserField
  twins: Twins
}

export function createAdapter(build: PluginBuild, options: Options): Adapter {
  const { absWorkingDir, resolveExtensions, preserveSymlinks } = build.initialOptions
  const session = new Session(options, {
    root: absWorkingDir,
    extensions: resolveExtensions,
    fallbackExtensions: resolveExtensions ? [] : ['.css'],
    preserveSymlinks,
    tsconfig: tsconfigOf(build.initialOptions),
  })
  const host = new Host(build)
  const browserField = new BrowserField(build.initialOptions, session.engine)
  const twins = new Twins(build.initialOptions, session, host, browserField)
  return { build, session, host, others: otherPluginsAmong(build.initialOptions.plugins), browserField, twins }
}
