// The transpile stage as `transform` hooks, for Rollup, Rolldown and Vite.
import type { Plugin, SourceMapInput, TransformPluginContext } from 'rollup'
import type { Path } from '../../common/paths.ts'
import type { Job, Output } from '../../transpile/job.ts'
import type { Session } from '../shared/session.ts'
import { escapeRegExp } from '../../common/text.ts'
import { isUnparsable } from '../../transpile/job.ts'
import { MAY_EXCEED_JAVASCRIPT } from '../../transpile/syntax.ts'
import { fileOf, INSTALLED_ID } from './ids.ts'

export type Transformed = { code: string; map: SourceMapInput; moduleType?: string } | null

/** One call of a `transform` hook, for a file that the stage takes. */
export interface Call {
  context: TransformPluginContext
  code: string
  id: string
  file: Path
  /** The hook's third argument. */
  options: { ssr?: boolean; moduleType?: string; rawId?: string } | undefined
}

/** What the stage needs to know about one host. */
export interface StageHost {
  session: Session
  /** All plugins of the build. */
  plugins: () => readonly Plugin[]
  /** The job for a file, before or after the host's plugins have run. */
  jobFor: (call: Call, moment: 'before' | 'after') => Job
  /** Whether the host compiles TypeScript and JSX after the last hook, by the `moduleType` that it is given. */
  compilesLast?: boolean
}

export type Step = (stage: TransformStage, call: Call) => Promise<Transformed> | null

export interface Filter {
  id: { include: RegExp; exclude: RegExp[] }
  code?: RegExp
}

/** `a.js`, `a.tsx?v=1` */
export const SCRIPT_ID = /\.[cm]?[jt]sx?(?:\?|$)/
/** `a.js`, `a.cjs?v=1` */
const JAVASCRIPT_ID = /\.[cm]?js(?:\?|$)/

export class TransformStage {
  /** The modules that need no more Babel, each with the reason. */
  private readonly compiled = new Map<string, string | undefined>()

  constructor(readonly host: StageHost) {}

  /** Describes a hook call. Returns undefined if the stage does not take this id. */
  callFor(context: TransformPluginContext, code: string, id: string, options: unknown): Call | undefined {
    const file = SCRIPT_ID.test(id) ? fileOf(id, this.host.session.engine) : undefined
    if (!file || !this.host.session.transpiler.takes(file)) return undefined
    return { context, code, id, file, options: options as Call['options'] }
  }

  /** Notes that the right Babel config has been applied to the file, in this pass through the hooks. */
  markCompiled(call: Pick<Call, 'id' | 'options'>, reason?: string): void {
    this.compiled.set(keyOf(call), reason)
  }

  /** The step before all other plugins. It applies a Babel config that must see the file as it is written. */
  async ahead(call: Call, hostRunsBabel: boolean): Promise<Transformed> {
    this.compiled.delete(keyOf(call))
    if (hostRunsBabel) return null
    const output = await this.host.session.transpiler.compileAhead(this.host.jobFor(call, 'before'))
    if (output) this.markCompiled(call)
    return this.resultOf(call, output)
  }

  /** Does the last step early, for a file that the host's later plugins could not parse. */
  async rescue(call: Call): Promise<Transformed> {
    if (!isUnparsable(this.host.jobFor(call, 'after'))) return null
    const result = await this.last(call)
    this.markCompiled(call)
    return result
  }

  /** The step after the host's plugins. It applies the app's config to their result. */
  async last(call: Call): Promise<Transformed> {
    const { transpiler } = this.host.session
    const key = keyOf(call)
    const job = this.host.jobFor(call, 'after')
    const pending = this.compiled.has(key) ? transpiler.strip(job, this.compiled.get(key)) : transpiler.compile(job)
    this.compiled.delete(key)
    return this.resultOf(call, await pending)
  }

  resultOf(call: Call, output: Output | undefined): Transformed {
    for (const warning of this.host.session.takeWarnings()) call.context.warn(warning)
    if (!output) return null
    const result = { code: output.code, map: output.map as SourceMapInput }
    if (!this.host.compilesLast || !output.isJavaScript) return result
    // Compiling the result as TypeScript again would drop imports and class fields.
    return { ...result, moduleType: this.host.jobFor(call, 'after').hostParses.jsx ? 'jsx' : 'js' }
  }
}

// Vite may transform a module for the browser and for the server at once.
const keyOf = ({ id, options }: Pick<Call, 'id' | 'options'>): string => `${Boolean(options?.ssr)}\0${id}`

export function transformHook(
  step: Step,
  stageOf: (context: TransformPluginContext) => TransformStage,
  settings: { order?: 'pre' | 'post'; filter?: Filter },
): Plugin['transform'] {
  return {
    ...settings,
    handler(code, id, ...rest: unknown[]) {
      const stage = stageOf(this)
      const call = stage.callFor(this, code, id, rest[0])
      return call ? step(stage, call) : null
    },
  }
}

/** Patterns for the ids that the stage never takes. Filters see ids with forward slashes. */
export function skippedIds({ transpiler, preservesSymlinks }: Session): RegExp[] {
  const { skippedFolders } = transpiler.filterHints(preservesSymlinks)
  if (!skippedFolders) return []
  return [...skippedFolders.map(folder => new RegExp(`^${escapeRegExp(folder)}`)), INSTALLED_ID]
}

/**
 * Hook filters for a host that compiles TypeScript and JSX by extension, and tests filters without calling JavaScript.
 */
export function filtersFor(session: Session): { everyScript: Filter; mayBeUnparsable: Filter } {
  const exclude = skippedIds(session)
  return {
    everyScript: { id: { include: SCRIPT_ID, exclude } },
    mayBeUnparsable: { id: { include: JAVASCRIPT_ID, exclude }, code: MAY_EXCEED_JAVASCRIPT },
  }
}

/** Plugins that compile JSX. A name such as `react-svg` or `solid-colors` alone proves nothing. */
const JSX_PLUGINS = [
  'vite:react-babel',
  'vite:react-swc',
  'vite:react-oxc',
  'vite-plugin-qwik',
  'solid',
  'unplugin-solid',
]
/** Plugin names such as `vite:vue-jsx` and `vite:preact-jsx`, but not `styled-jsx`. */
const NAMED_FOR_JSX = /\b(?<!styled-)[jt]sx$/i
/** Plugin names such as `treat-js-files-as-jsx`. */
const NAMED_FOR_JSX_IN_JS = /^(?=.*\bjs\b).*jsx/i

/** Whether one of the user's plugins is there to compile this file's JSX. */
export function hasJsxPlugin(plugins: readonly Plugin[], file: Path): boolean {
  const pattern = file.endsWith('x') ? NAMED_FOR_JSX : NAMED_FOR_JSX_IN_JS
  return plugins.some(
    ({ name, transform, load }) =>
      (file.endsWith('x') && JSX_PLUGINS.includes(name)) || ((transform ?? load) && pattern.test(name)),
  )
}
