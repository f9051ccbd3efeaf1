// Anyone who can reach the dev server can make it resolve any text. Vite checks `server.fs` against the URL,
// and its asset plugin then reads whichever file a plugin answers with.
import type Picomatch from 'picomatch'
import type { Path } from '../../common/paths.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { ViteState } from './state.ts'
import { lazy } from '../../common/lazy.ts'
import { contains, toPath } from '../../common/paths.ts'
import { isBare } from '../../common/specifier.ts'

const picomatch = lazy<typeof Picomatch>('picomatch')

/** `a/../b` */
const PARENT_SEGMENT = /(?:^|[/\\])\.\.(?:[/\\]|$)/

/** Whether a request may come from a browser. Such a request has no importer, or `index.html`. */
export function mayComeFromBrowser({ config }: ViteState, importerId: string | undefined): boolean {
  return !importerId || toPath(importerId) === toPath(`${config.root}/index.html`)
}

/** Whether a browser could get the same answer by asking for the file's path or the package's name. */
export function isServableToBrowser(state: ViteState, importRequest: ImportRequest): boolean {
  const { session } = state
  const answer = session.ask(importRequest)
  if (answer?.kind === 'file') return [answer.path, answer.linkPath].every(path => isServed(state, path))
  // Vite's resolver would treat a "package" with `..` in its name as a path.
  if (answer?.kind === 'package')
    return answer.rule.source !== 'appPackage' && !PARENT_SEGMENT.test(answer.request) && isBare(answer.request)
  // A miss is not reported, because its message would reveal file names.
  return answer?.kind === 'external'
}

function isServed({ session, config }: ViteState, path: Path): boolean {
  const { strict, allow, deny } = config.server.fs
  if (!strict) return true
  const { disk } = session.engine

  const denied = deny.map(pattern => (pattern.includes('/') ? pattern : `**/${pattern}`))
  // eslint-disable-next-line local/native-paths -- Globs are matched against forward slashes.
  if (picomatch()(denied, { nocase: true, dot: true })(path)) return false
  return allow.map(folder => toPath(folder)).some(folder => contains(folder, path) || contains(disk.real(folder), path))
}
