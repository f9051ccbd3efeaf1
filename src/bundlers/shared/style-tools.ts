// The tools of a project that read a stylesheet before the host's resolver is asked.
import type { Session } from './session.ts'
import { isObject } from '../../core/disk/json.ts'
import { ancestors } from '../../core/paths.ts'

export function isInstalled(session: Session, name: string): boolean {
  return session.unlessBroken(({ packages, settings }) => packages.find(name, settings.root)) !== undefined
}

/** Whether the app or its workspace asks for the package, which is then not there by hoisting alone. */
export function isDeclared(session: Session, name: string): boolean {
  const manifests = session.unlessBroken(({ packages, settings }) =>
    [...ancestors(settings.root)].map(folder => packages.manifest(folder)),
  )
  const lists = manifests?.flatMap(manifest => [manifest?.data.dependencies, manifest?.data.devDependencies]) ?? []
  return lists.some(list => isObject(list) && name in list)
}
