// Keeps the `resolveId` hook of Rolldown, alone or inside Vite, away from the imports that the survey cleared.
import type { Plugin, PluginContext } from 'rollup'
import type { Session } from '../session.ts'
import { withForwardSlashes } from '../../core/paths.ts'
import { escapeRegExp } from '../../core/text.ts'
import { surveyFolders } from '../native/survey.ts'
import { isSpeculative } from '../uses.ts'

export interface NativeShortcut {
  /** Filter expressions, in the form of @rolldown/pluginutils. */
  filter: unknown[]
  /** To be called in `buildEnd`. */
  reportMisses: (context: PluginContext) => Promise<void>
}

const anyOf = (texts: string[]): string => `(?:${texts.map(escapeRegExp).join('|')})`

/** Names that hosts complete as we do: no query, no `..`, and no script extension that could stand for another. */
const PLAIN_NAME = '[A-Za-z0-9_-][A-Za-z0-9_.-]*(?:/[A-Za-z0-9_-][A-Za-z0-9_.-]*)*$'
const SCRIPT_NAME = /\.(?:[cm]?[jt]sx?|d)$/

/** The versions whose reading of tsconfig the tests compare with ours. */
const isTested = (version: string | undefined): boolean => /^1\.(?:[5-9]|\d\d)\./.test(version ?? '')

/** `inputs` are in any form that `input` takes. */
export function nativeShortcut(
  session: Session,
  inputs: unknown[],
  rolldownVersion: string | undefined,
): NativeShortcut | undefined {
  const entries = inputs
    .flatMap(input => (typeof input === 'object' && input ? (Object.values(input) as unknown[]) : input))
    .filter(entry => typeof entry === 'string')
  const survey = isTested(rolldownVersion) ? surveyFolders(session, entries) : undefined
  if (!survey) return undefined
  const id = (pattern: RegExp): object => ({ kind: 'id', pattern, params: { cleanUrl: false } })
  const importers = new RegExp(String.raw`^${anyOf(survey.folders)}(?:/[^./][^/?]*)+\.tsx?$`)
  const aliased = new RegExp(`^${anyOf(survey.prefixes.length ? survey.prefixes : ['\0'])}${PLAIN_NAME}`)
  const cleared = {
    kind: 'or',
    args: [id(/^\.\.?\//), { kind: 'and', args: [id(aliased), { kind: 'not', expr: id(SCRIPT_NAME) }] }],
  }
  return {
    filter: [
      {
        kind: 'exclude',
        expr: { kind: 'and', args: [{ kind: 'importerId', pattern: importers, params: { cleanUrl: false } }, cleared] },
      },
    ],
    // What Rolldown cannot resolve stays in its graph under the name as written.
    async reportMisses(context) {
      const ids = [...context.getModuleIds()]
      const suspects = new Set(ids.filter(id => aliased.test(id)))
      for (const importer of suspects.size ? ids.filter(id => importers.test(withForwardSlashes(id))) : []) {
        const { importedIds, dynamicallyImportedIds } = context.getModuleInfo(importer)!
        for (const specifier of [...importedIds, ...dynamicallyImportedIds].filter(id => suspects.has(id))) {
          const question = { specifier, importer, conditions: ['import'] }
          const answer = session.ask(question)
          if (
            answer &&
            !isSpeculative(session, question, answer.rule) &&
            !(await context.resolve(specifier, importer, { skipSelf: true }))
          )
            context.error(session.miss(question))
        }
      }
    },
  }
}

export function withShortcut(plugin: Plugin, shortcut: NativeShortcut | undefined): Plugin {
  if (!shortcut) return plugin
  return {
    ...plugin,
    resolveId: { filter: shortcut.filter, handler: plugin.resolveId } as Plugin['resolveId'],
    buildEnd(error) {
      return error ? undefined : shortcut.reportMisses(this)
    },
  }
}
