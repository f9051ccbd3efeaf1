// The transpile stage, as plugins for Rollup, Rolldown and Vite.
import type { Plugin, PluginContext, SourceMapInput } from 'rollup'
import type { Syntax } from '../../transpile/syntax.ts'
import type { Output } from '../../transpile/transpiler.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { withForwardSlashes } from '../../core/paths.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { fileOf } from './ids.ts'

export interface TransformHost {
  sessionOf: (context: PluginContext) => Session
  parses: (file: string, context: PluginContext) => Syntax
  /** Ids for which the stage need not be called. */
  skips: RegExp[]
  /** The host's own Babel plugin runs the app's config in our place. */
  hasBabelPlugin: () => boolean
}

export type Transformed = { code: string; map: SourceMapInput } | null

export const toResult = (output: Output | undefined): Transformed =>
  output ? { code: output.code, map: output.map as SourceMapInput } : null

/** The app's Babel config runs before the host's other plugins, and stripping after them. */
export function transpilePlugins(host: TransformHost, lateOrder: 'post' | null): [early: Plugin, late: Plugin] {
  const untouched = new Map<string, string>()
  const filter = { id: { include: /\.[cm]?[jt]sx?(?:\?|$)/, exclude: host.skips } }
  const taken = (context: PluginContext, id: string): string | undefined => {
    const file = fileOf(id)
    return file && host.sessionOf(context).transpiler.takes(file) ? file : undefined
  }
  return [
    {
      name: `${NAME}:transpile`,
      transform: {
        order: 'pre',
        filter,
        handler(code, id) {
          const file = taken(this, id)
          if (!file) return null
          untouched.set(id, code)
          const { transpiler } = host.sessionOf(this)
          if (!transpiler.isConfigured || host.hasBabelPlugin()) return null
          return transpiler.withAppConfig({ code, file, hostParses: host.parses(file, this) }).then(toResult)
        },
      },
    },
    {
      name: `${NAME}:strip`,
      transform: {
        order: lateOrder,
        filter,
        handler(code, id) {
          const file = taken(this, id)
          if (!file) return null
          for (const warning of host.sessionOf(this).takeWarnings()) this.warn(warning)
          const isRaw = untouched.get(id) === code
          untouched.delete(id)
          return host
            .sessionOf(this)
            .transpiler.strip({ code, file, hostParses: host.parses(file, this) }, isRaw)
            .then(toResult)
        },
      },
    },
  ]
}

/** Ids that the stage never takes, so that a native host need not call into JavaScript for them. */
export function skipsOf(session: Session): RegExp[] {
  const root = session.untranspiledRoot()
  // Filters see ids with forward slashes.
  return root ? [new RegExp(`^${escapeRegExp(withForwardSlashes(root))}`), /\/node_modules\//] : []
}
