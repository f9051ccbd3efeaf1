import fs from 'node:fs'
import path from 'node:path'
import { createProject, packageFolder, repository } from '../support/project.js'

/** A package of this folder, else of the checkout. */
export function toolFolder(name) {
  const own = path.join(import.meta.dirname, 'node_modules', name)
  return fs.existsSync(own) ? own : packageFolder(name)
}

/** `tools` maps the name under which a package is installed to the one that it has here. */
export function projectWith(files, tools = {}, settings = {}) {
  const project = createProject(files, { ...settings, install: ['unplugin-aliases'] })
  for (const [name, own] of Object.entries(tools))
    project.link(path.join(settings.root ?? '.', 'node_modules', name), toolFolder(own))
  return project
}

/** The part of a page of the manual from one heading to the next. */
export function section(page, heading) {
  const text = fs.readFileSync(path.join(repository, 'docs/tools', page), 'utf8')
  const found = text.split(/^#+ /m).find(part => part.startsWith(`${heading}\n`))
  if (!found) throw new Error(`${page} has no heading "${heading}".`)
  return found
}

export const codeBlock = (page, heading) => /```\w+\n([^]*?)\n```/.exec(section(page, heading))[1]
