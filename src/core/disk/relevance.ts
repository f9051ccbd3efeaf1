import type { Path } from '../../common/paths.ts'
import { contains, dirname } from '../../common/paths.ts'

/** `/app/tsconfig.json`, `/app/package.json` */
const CONFIG_OR_MANIFEST = /\/(?:[jt]sconfig|package)\.json$/

/** Whether a config can change an importer's answers. One that was missing in some other folder cannot. */
export function mattersTo(importer: Path, path: Path, exists: boolean): boolean {
  if (exists) return true
  const wasSoughtUpward = CONFIG_OR_MANIFEST.test(path) && !path.includes('/node_modules/')
  return !wasSoughtUpward || contains(dirname(path), importer)
}
