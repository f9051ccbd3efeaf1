// Globs in `module.rules`, from webpack 5.110 on (`createPathGlobMatcher` in lib/util/globUtils.js).
import type Picomatch from 'picomatch'
import { lazy } from '../../common/lazy.ts'
import { isAbsolute, withForwardSlashes } from '../../common/paths.ts'

const picomatch = lazy<typeof Picomatch>('picomatch')
/** The `/` of `/app/src`, the `C:/` of `C:/app`, or the `./` of `./src`. */
const START = /^(?:[a-z]:)?\/+|^(?:\.\/)+/i

/** Whether a text matches one of the globs, and none of those that start with `!`. */
export function matchesGlobs(globs: string | string[], text: string): boolean {
  const all = [globs].flat().map(withForwardSlashes)
  const included = all.filter(glob => glob[0] !== '!')
  const excluded = all.filter(glob => glob[0] === '!').map(glob => glob.slice(1))
  const path = withForwardSlashes(text).replace(START, '')
  // A relative glob matches at any depth.
  const matches = (glob: string): boolean =>
    picomatch().isMatch(path, (isAbsolute(glob) ? '' : '**/') + glob.replace(START, ''))
  return (!included.length || included.some(matches)) && !excluded.some(matches)
}
