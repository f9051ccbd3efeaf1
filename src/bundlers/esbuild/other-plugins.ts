// esbuild does not say which imports and files the other plugins want. Many never use a hook, as those that only
// report or copy, and the text of their `setup` can prove that. Whatever it does not prove counts as possible.
import type { Plugin } from 'esbuild'
import { NAME } from '../../core/diagnostics/errors.ts'
import { significantTokens } from '../../edit/tokens.ts'

export interface OtherPlugins {
  hasEarlierResolvers: boolean
  hasLaterResolvers: boolean
  /** The names of the later plugins that may load files. Any result of our load hook keeps the file from them. */
  laterLoaders: string[]
}

/** Words through which a function could reach its parameter, or which hide its text, as `[native code]` does. */
const HIDES_USE = /\b(?:arguments|eval|native code)\b/
/** The tokens up to the body, joined by spaces: `setup ( build )`, `async build =>`, `( { onEnd , resolve } )`. */
const ONE_PARAMETER = /^(?:(?:[\w$]+ ){0,3}\( (?:([\w$]+) |\{ (?:[\w$,:]+ )*\} )?\)|(?:async )?([\w$]+) =>)/

export function otherPluginsAmong(plugins: Plugin[] = []): OtherPlugins {
  const position = plugins.findIndex(({ name }) => name === NAME)
  // Set up by another plugin, we are not in the list, and the hooks of any plugin may come before or after ours.
  const [earlier, later] = position < 0 ? [plugins, plugins] : [plugins.slice(0, position), plugins.slice(position + 1)]
  return {
    hasEarlierResolvers: earlier.some(plugin => mayUse(plugin, 'onResolve')),
    hasLaterResolvers: later.some(plugin => mayUse(plugin, 'onResolve')),
    laterLoaders: plugins.length > 1 ? later.filter(plugin => mayUse(plugin, 'onLoad')).map(({ name }) => name) : [],
  }
}

/** False only if `setup` never names the hook, and hands its `build` to no one. */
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
