// Which packages belong to a workspace: those in `workspaces` of package.json, or in `packages` of pnpm-workspace.yaml.
import type * as Yaml from 'yaml'
import type { Path } from '../common/paths.ts'
import type { Workspace } from './workspace.ts'
import { AliasError, messageOf } from '../common/errors.ts'
import { isObject, isStringList } from '../common/json.ts'
import { lazy } from '../common/lazy.ts'
import { createLocator } from '../common/lines.ts'
import { childOf, showFrom, withoutSlash } from '../common/paths.ts'
import picomatch from 'picomatch'

const yaml = lazy<typeof Yaml>('yaml')

const LONE_CARRIAGE_RETURN = /\r(?!\n)/g
/** The `./` of `./packages/*` and of `!./packages/old`. The `!` is captured. */
const LEADING_DOT = /^(!?)\.\//

/** Returns the test for whether a folder is a member of the workspace at the root. */
export function membershipIn(workspace: Workspace): (folder: Path) => boolean {
  const { root, engine } = workspace
  const workspaces = engine.packages.manifest(root)?.data.workspaces
  const lists = [isObject(workspaces) ? workspaces.packages : workspaces, pnpmPackagesOf(workspace)]
  const globs = lists
    .filter(isStringList)
    .flat()
    .map(glob => withoutSlash(glob.replace(LEADING_DOT, '$1')))
  const ignore = globs.filter(glob => glob[0] === '!').map(glob => glob.slice(1))
  const matches = picomatch(
    globs.filter(glob => glob && glob[0] !== '!'),
    { ignore },
  )
  return folder => folder !== root && matches(showFrom(root, folder))
}

function pnpmPackagesOf({ root, disk }: Workspace): unknown {
  const file = childOf(root, 'pnpm-workspace.yaml')
  const text = disk.config(file)
  if (text === undefined) return undefined
  try {
    // The library does not accept a lone carriage return as a line end, although YAML and pnpm do.
    const data: unknown = yaml().parse(text.replace(LONE_CARRIAGE_RETURN, '\n'), {
      prettyErrors: false,
      logLevel: 'error',
    })
    return isObject(data) ? data.packages : undefined
  } catch (error) {
    const offset = (error as Partial<Yaml.YAMLError>).pos?.[0]
    throw new AliasError(`Invalid YAML: ${messageOf(error)}.`, {
      file,
      ...(offset !== undefined && createLocator(text)(offset)),
    })
  }
}
