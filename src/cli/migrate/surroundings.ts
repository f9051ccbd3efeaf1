import type { Path } from '../../common/paths.ts'
import type { Start } from './plain-node.ts'
import { Gitignore } from '../../project/gitignore.ts'
import { ProjectIndex } from '../../project/project-index.ts'
import { findPlainNodeFiles } from './plain-node.ts'

/** What a decision on one import needs to know about the whole project. */
export interface Surroundings {
  gitignore: Gitignore
  /** Why a file runs in plain Node, if it does. */
  startOf: (file: Path) => Start | undefined
}

export function surroundingsOf(project: ProjectIndex): Surroundings {
  let plainNodeFiles: Map<Path, Start> | undefined
  return {
    gitignore: project.gitignore,
    // Searched in the whole project, even if only some paths were named.
    startOf: file => (plainNodeFiles ??= findPlainNodeFiles(project.whole)).get(file),
  }
}
