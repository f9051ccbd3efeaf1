// For "no harm". esbuild does not say which imports and files the other plugins want (0.28, `handlePlugins` in
// lib/shared/common.ts). The text of a plugin's `setup` can prove that it never uses a hook. Without such proof, we
// assume that it does.
import type { Plugin } from 'esbuild'
import { NAME } from '../../common/errors.ts'
import { significantTokens } from '../../edit/tokens.ts'

export interface OtherPlugins {
  hasEarlierResolvers: boolean
  hasLaterResolvers: boolean
  /** The names of the later plugins that may load files. Any result of our load hook keeps the file from them. */
  laterLoaders: string[]
}

/** Words through which a function could reach its parameter, or which hide its text, as `[native code]` does. */
const HIDES_USE = /\b(?:arguments|eval|native code)\b/
/**
 * The start of a function with one parameter, as tokens joined by spaces: `setup ( build )`, `async build =>`, `( {
 * onEnd , resolve } )`.
 */
const ONE_PARAMETER = /^(?:(?:[\w$]+ ){0,3}\( (?:([\w$]+) |\{ (?:[\w$,:]+ )*\} )?\)|(?:async )?([\w$]+) =>)/

export function otherPluginsAmong(plugins: Plugin[] = []): OtherPlugins {
  const position = plugins.findIndex(({ name }) => name === NAME)
  // If another plugin set us up, we are not in the list. Then any plugin's hooks may run before or after ours.
  const [earlier, later] = position < 0 ? [plugins, plugins] : [plugins.slice(0, position), plugins.slice(position + 1)]
  return {
    hasEarlierResolvers: earlier.some(plugin => mayUse(plugin, 'onResolve')),
    hasLaterResolvers: later.some(plugin => mayUse(plugin, 'onResolve')),
    laterLoaders: plugins.length > 1 ? later.filter(plugin => mayUse(plugin, 'onLoad')).map(({ name }) => name) : [],
  }
}

/** Whether a plugin may use a hook. False only if its `setup` never names the hook and never passes `build` on. */
function mayUse({ setup }: Plugin, hook: 'onResolve' | 'onLoad'): boolean {
  const text = String(setup)
  if (text.includes(hook) || HIDES_USE.test(text)) return true
  const tokens = significantTokens(text)
  const signature = ONE_PARAMETER.exec(tokens.join(' '))
  if (!signature) return true
  const parameter = signature[1] ?? signature[2]
  const body = tokens.slice(signature[0].split(' ').length)
  return body.some((token, index) => token === parameter && body[index + 1] !== '.')
}
