import { check } from '../../../src/cli/check/check.ts'
import { toReports } from '../../../src/cli/check/report.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../../../src/project/workspace.ts'
import { prepareModules } from '../../../src/common/lazy.ts'
import { createProject } from '../../support/project.js'

await prepareModules()

/** The reports of `check`, without a process of its own. Their paths start at the project's folder. */
export function reportsIn(project, ...paths) {
  const workspace = new Workspace({ root: project.root, fallbackExtensions: COMPONENT_EXTENSIONS })
  workspace.show = project.relative
  return toReports(workspace, check(workspace, paths.map(project.path)).findings)
}

export const reportsFor = (files, settings) => reportsIn(createProject(files, settings))

export const codesFor = (files, settings) => reportsFor(files, settings).map(({ code }) => code)
