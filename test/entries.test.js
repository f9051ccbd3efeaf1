import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { createProject, packageFolder } from './support/project.js'
import { nodeOutput } from './support/tools.js'

const SHAPES = {
  jest: ['function', 'moduleNameMapper'],
  register: ['object'],
  postcss: ['function', 'postcss'],
  babel: ['function'],
  eslint: ['object', 'createImportResolver', 'interfaceVersion', 'resolve'],
  stylex: ['object', 'stylexAliases'],
  next: ['object', 'withAliases'],
  storybook: ['object', 'viteFinal', 'webpackFinal'],
}

test.for(Object.keys(SHAPES))(
  "require('unplugin-aliases/%s') gives what its tool needs, with no dependency installed",
  async name => {
    const project = createProject({
      'main.cjs': `const entry = require('unplugin-aliases/${name}')\nconsole.log(JSON.stringify([typeof entry, ...Object.keys(entry)]))`,
    })
    for (const part of ['package.json', 'dist'])
      fs.cpSync(
        path.join(packageFolder('unplugin-aliases'), part),
        project.path(`node_modules/unplugin-aliases/${part}`),
        { recursive: true },
      )
    expect(await nodeOutput(project.root, ['main.cjs'])).toEqual(SHAPES[name])
  },
)
