import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { createProject, packageFolder } from '../../support/project.js'
import { node } from '../../support/tools.js'

const installed = fileURLToPath(new URL('node_modules', import.meta.url))

function mirror(from, to) {
  fs.mkdirSync(to, { recursive: true })
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map(folder => path.join(folder, entry.name))
    if (entry.isDirectory()) mirror(source, target)
    else if (entry.isFile()) linkOrCopy(source, target)
  }
}

function linkOrCopy(source, target) {
  try {
    fs.linkSync(source, target)
  } catch {
    // Hard links do not cross devices.
    fs.copyFileSync(source, target)
  }
}

/** A project whose root has the frameworks as real folders, since Turbopack follows no link that leaves its root. */
export function frameworkProject(files, options) {
  const project = createProject(files, options)
  mirror(installed, path.join(project.root, 'node_modules'))
  project.link(
    project.relative(path.join(project.root, 'node_modules/unplugin-aliases')),
    packageFolder('unplugin-aliases'),
  )
  return project
}

/** Runs a framework's command. `output` is all that it printed. */
export async function run(project, script, args, cwd = project.root) {
  const env = {
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    STORYBOOK_DISABLE_TELEMETRY: '1',
    CI: '1',
    VITEST: undefined,
    TEST: undefined,
  }
  const { code, stdout, stderr } = await node(cwd, [path.join(project.root, 'node_modules', script), ...args], env)
  return { code, output: stdout + stderr }
}
