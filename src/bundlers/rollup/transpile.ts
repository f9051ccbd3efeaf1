// The transpile stage as `transform` hooks, for Rollup, Rolldown and Vite.
import type { Plugin, SourceMapInput, TransformPluginContext } from 'rollup'
import type { Job, Output } from '../../transpile/job.ts'
import type { Session } from '../shared/session.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { withForwardSlashes } from '../../core/paths.ts'
import { isUnparsable } from '../../transpile/job.ts'
import { MAY_EXCEED_JAVASCRIPT } from '../../transpile/syntax.ts'
import { fileOf } from './ids.ts'

export type Transformed = { code: string; map: SourceMapInput; moduleType?: string } | null

/** One call of a `transform` hook, for a file that the stage takes. */
export interface Call {
  context: TransformPluginContext
  code: string
  id: string
  file: string
  /** The hook's third argument. */
  options: { ssr?: boolean; moduleType?: string; rawId?: string } | undefined
}

/** What differs from host to host. */
export interface StageHost {
  session: Session
  /** All plugins of the build. */
  plugins: () => readonly Plugin[]
  /** The job as it stands before the host's plugins have run, or after. */
  jobFor: (call: Call, moment: 'before' | 'after') => Job
  /** The host compiles TypeScript and JSX after the last hook, by the `moduleType` that it is given. */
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
const INSTALLED_ID = /\/node_modules\//

export class TransformStage {
  /** By module, why it needs no more Babel. */
  private readonly compiled = new Map<string, string | undefined>()

  constructor(readonly host: StageHost) {}

  /** `undefined` for an id that is not the stage's. */
  callFor(context: TransformPluginContext, code: string, id: string, options: unknown): Call | undefined {
    const file = SCRIPT_ID.test(id) ? fileOf(id, this.host.session.engine) : undefined
    if (!file || !this.host.session.transpiler.takes(file)) return undefined
    return { context, code, id, file, options: options as Call['options'] }
  }

  /** Notes that the file has met the Babel config that is meant for it, in this pass through the hooks. */
  markCompiled(call: Pick<Call, 'id' | 'options'>, reason?: string): void {
    this.compiled.set(keyOf(call), reason)
  }

  /** Before all other plugins: a Babel config that has to see the file as it is written. */
  async ahead(call: Call, hostRunsBabel: boolean): Promise<Transformed> {
    this.compiled.delete(keyOf(call))
    if (hostRunsBabel) return null
    const output = await this.host.session.transpiler.compileAhead(this.host.jobFor(call, 'before'))
    if (output) this.markCompiled(call)
    return this.resultOf(call, output)
  }

  /** Where later plugins of the host would fail on the file: does the last step's work now. */
  async rescue(call: Call): Promise<Transformed> {
    if (!isUnparsable(this.host.jobFor(call, 'after'))) return null
    const result = await this.last(call)
    this.markCompiled(call)
    return result
  }

  /** After the host's plugins: the app's config on what they leave. */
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
    // A second pass for TypeScript would drop imports and class fields.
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

/** Ids that the stage never takes. Filters see them with forward slashes. */
export function untakenIds({ transpiler, preservesSymlinks }: Session): RegExp[] {
  const { untaken } = transpiler.outlook(preservesSymlinks)
  if (!untaken) return []
  return [...untaken.map(folder => new RegExp(`^${escapeRegExp(withForwardSlashes(folder))}`)), INSTALLED_ID]
}

/** For a host that compiles TypeScript and JSX by extension, and tests filters without calling into JavaScript. */
export function filtersFor(session: Session): { everyScript: Filter; mayBeUnparsable: Filter } {
  const exclude = untakenIds(session)
  return {
    everyScript: { id: { include: SCRIPT_ID, exclude } },
    mayBeUnparsable: { id: { include: JAVASCRIPT_ID, exclude }, code: MAY_EXCEED_JAVASCRIPT },
  }
}

/** As `vite:react-swc`, `solid` and `vite:vue-jsx`. */
const JSX_PLUGIN = /\b(?:p?react|solid|inferno|qwik|[jt]sx)\b/i
/** As `treat-js-files-as-jsx`. */
const JSX_IN_JS_PLUGIN = /^(?=.*\bjs\b).*jsx/i

/** Whether one of the user's plugins is there to compile this file's JSX. */
export function hasJsxPlugin(plugins: readonly Plugin[], file: string): boolean {
  const pattern = file.endsWith('x') ? JSX_PLUGIN : JSX_IN_JS_PLUGIN
  return plugins.some(({ name }) => pattern.test(name))
}
