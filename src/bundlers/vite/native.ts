// Vite's part in leaving aliases to Rolldown. What may be left is decided by the survey.
import type { ResolvedConfig } from 'vite'
import type { NativeShortcut } from '../rollup/native.ts'
import type { ViteState } from './state.ts'
import { nativeShortcut } from '../rollup/native.ts'
import { hasDefaultExtensions } from './state.ts'

/** A one-off build by Rolldown, with nothing set that changes how that resolves. */
function isPlainBuild({ config, dialect }: ViteState): boolean {
  const { command, build, environments, tsconfig } = config as ResolvedConfig & { tsconfig?: unknown }
  if (command !== 'build' || !('rolldownOptions' in build) || dialect.rivals.length || build.watch || tsconfig)
    return false
  const builds = [build, ...Object.values(environments).map(environment => environment.build)]
  return (
    hasDefaultExtensions(config) &&
    builds.every(({ rolldownOptions }) => !rolldownOptions.resolve && rolldownOptions.tsconfig === undefined)
  )
}

export function shortcutFor(state: ViteState, rolldownVersion: string | undefined): NativeShortcut | undefined {
  if (!isPlainBuild(state)) return undefined
  const { lib, ssr, rolldownOptions } = state.config.build
  return nativeShortcut(state.session, [lib && lib.entry, ssr, rolldownOptions.input, 'index.html'], rolldownVersion)
}

/**
 * Without `tsconfigPaths`, Vite's resolver looks for each alias among the packages before Rolldown's gets to it.
 * It reads the option once, so the returned function can take it back before a stylesheet's resolver sees it.
 */
export function lendTsconfigPaths({ environments }: ResolvedConfig): () => void {
  // On the server, what Vite's resolver finds may be made external.
  const borrowers = Object.values(environments).filter(
    ({ consumer, resolve }) => consumer === 'client' && !resolve.tsconfigPaths,
  )
  const set = (tsconfigPaths: boolean): void =>
    borrowers.forEach(({ resolve }) => Object.assign(resolve, { tsconfigPaths }))
  set(true)
  return () => set(false)
}
