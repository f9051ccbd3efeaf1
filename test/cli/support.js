import { execSync, spawn, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { createProject, packageFolder, tsconfig } from '../support/project.js'

export const command = path.join(packageFolder('unplugin-aliases'), 'dist/cli.mjs')

/** A config with `@/*` for `src`. */
export const withAlias = (options, rest) => tsconfig({ paths: { '@/*': ['./src/*'] }, ...options }, rest)

export const importing = (...specifiers) => specifiers.map(specifier => `import '${specifier}'\n`).join('')

/** A project that commands can be run in. */
export function setUp(files, options) {
  const project = createProject(files, options)
  const node = (args, more) =>
    spawnSync(process.execPath, args, { cwd: project.root, encoding: 'utf8', maxBuffer: 2 ** 28, ...more })
  const cli = (...args) => node([command, ...args])
  return {
    ...project,
    node,
    cli,
    /** Runs a command that must succeed. */
    ok(...args) {
      const result = cli(...args)
      expect(result.status, result.stderr + result.stdout).toBe(0)
      return result
    },
    start(...args) {
      const child = spawn(process.execPath, [command, ...args], { cwd: project.root })
      onTestFinished(() => void child.kill('SIGKILL'))
      child.output = ''
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', chunk => {
          child.output += chunk
        })
      return child
    },
    tsc(version, ...args) {
      const { status, stdout, stderr } = node([path.join(packageFolder(version), 'bin/tsc'), ...args])
      expect(status, stdout + stderr).toBe(0)
    },
    shell: (line, input) => execSync(line, { cwd: project.root, encoding: 'utf8', input }),
    json: name => JSON.parse(project.read(name)),
    bytes: name => fs.readFileSync(project.path(name)),
    /** Every file's bytes, by name. */
    snapshot: () =>
      Object.fromEntries(
        fs
          .readdirSync(project.dir, { recursive: true, withFileTypes: true })
          .filter(entry => entry.isFile())
          .map(entry => path.join(entry.parentPath, entry.name))
          .map(file => [project.relative(file), fs.readFileSync(file, 'latin1')]),
      ),
  }
}

const utf16 = text => Buffer.from(text, 'utf16le')

/** The ways in which people save a text. */
export const SAVED_AS = {
  'UTF-8': text => Buffer.from(text),
  'UTF-8 with a mark': text => Buffer.from(`\uFEFF${text}`),
  CRLF: text => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16': text => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16 big-endian': text => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'Windows-1252': text => Buffer.from(text, 'latin1'),
}
