// Writes an offer as the relative import that the user could have written in place of the alias.
import type { Path } from '../../common/paths.ts'
import type { Engine, FileAnswer } from '../../core/index.ts'
import type { Offer } from '../../host/offers.ts'
import type { Session } from './session.ts'
import { basename, contains, dirname, move, relative, relativeName } from '../../common/paths.ts'
import { inCaseOf } from '../../host/spelling.ts'

/** The offer as a request without its query. `folder` is where the host resolves from. */
export function twinOf(session: Session, offer: Offer, importer: Path, folder = dirname(importer)): string {
  if (offer.kind === 'package' || offer.kind === 'name') return offer.request
  if (offer.kind === 'file') return relative(folder, pathOf(session, offer.answer, importer))
  return relativeName(folder, pathOf(session, { path: offer.path, linkPath: offer.path }, importer))
}

/** The file's path under the host's symlink setting, in the importer's letter case. */
export function pathOf(session: Session, file: Pick<FileAnswer, 'path' | 'linkPath'>, importer: Path): Path {
  const { engine, preservesSymlinks } = session
  return preservesSymlinks ? asSeenBy(engine, importer, file.linkPath) : inCaseOf(engine, importer, file.path)
}

/**
 * A path as the importer sees it. An importer that was reached through a link sees its neighbours through that link.
 */
function asSeenBy({ disk }: Engine, importer: Path, path: Path): Path {
  let link = dirname(importer)
  let real = disk.real(link)
  while (link !== real && basename(link) === basename(real) && disk.real(dirname(link)) === dirname(real)) {
    link = dirname(link)
    real = dirname(real)
  }
  return link !== real && contains(real, path) ? move(path, real, link) : path
}
