// Completes a relative import for the hosts that do not do it themselves: Node, Jest and ESLint.
import type { Path } from '../common/paths.ts'
import type { Engine, FileAnswer } from '../core/index.ts'
import { dirname, isRelative, toPath, withSlash } from '../common/paths.ts'
import { isSubpathRule } from '../core/index.ts'

const { isAbsolute: isNativeAbsolute } = process.getBuiltinModule('node:path')

/** A package may ship its TypeScript beside the code that is meant to run. */
const INSTALLED_EXTENSIONS = ['.js', '.mjs', '.cjs', '.json']
/** `./store/`, `C:\app\store\`, `.`, `../..` */
const NAMES_FOLDER = /(?:^|[/\\])\.{0,2}$/

/**
 * The file that a relative or absolute specifier means when it lacks its extension or index, or names the output of a
 * source. Links are not followed. Any other specifier gives `undefined`.
 */
export function completePath(engine: Engine, specifier: string, folder?: Path): Path | undefined {
  if (!isRelative(specifier) && !isNativeAbsolute(specifier)) return undefined
  const path = toPath(specifier, folder)
  const target = NAMES_FOLDER.test(specifier) ? withSlash(path) : path
  const find = (): Path | undefined => {
    const isInstalled = engine.isInstalled(engine.disk.real(path))
    return engine.complete(
      { path: target, literal: isInstalled },
      isInstalled ? { extensions: INSTALLED_EXTENSIONS } : {},
    )
  }
  const found = find()
  if (found) return found
  // The program itself may have written the file after its folder was listed.
  const changes = [dirname(path), path].map(changed => engine.invalidate(changed))
  return changes.some(change => change !== 'none') ? find() : undefined
}

/**
 * The query to pass to `require`, which reads it as part of the file's name. A target in package.json is a URL, so its
 * query is dropped.
 */
export function queryForRequire(query: string, answer: FileAnswer | undefined): string {
  return answer && isSubpathRule(answer.rule) ? '' : query
}
