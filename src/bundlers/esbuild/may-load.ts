// The first plugin that loads a file is the only one, and esbuild does not say which files the later ones want.
// Many want none, as those that report, copy or mark externals, and the text of their `setup` can prove that.
import type { Plugin } from 'esbuild'
import { significantTokens } from '../../edit/tokens.ts'

/** Words through which a function could reach `onLoad`, or which hide its text, as `[native code]` does. */
const MAY_REACH_HOOK = /onLoad|\b(?:arguments|eval|native code)\b/
/** The tokens up to the body, joined by spaces: `setup ( build )`, `async build =>`, `( { onEnd , resolve } )`. */
const ONE_PARAMETER = /^(?:(?:[\w$]+ ){0,3}\( (?:([\w$]+) |\{ (?:[\w$,:]+ )*\} )?\)|(?:async )?([\w$]+) =>)/

/** False only if `setup` never names `onLoad`, and hands its `build` to no one. */
export function mayLoadFiles({ setup }: Plugin): boolean {
  const text = String(setup)
  if (MAY_REACH_HOOK.test(text)) return true
  const tokens = significantTokens(text)
  const signature = ONE_PARAMETER.exec(tokens.join(' '))
  if (!signature) return true
  const parameter = signature[1] ?? signature[2]
  const body = tokens.slice(signature[0].split(' ').length)
  return body.some((token, index) => token === parameter && body[index + 1] !== '.')
}
