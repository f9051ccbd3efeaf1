// What an editor shows for the published types.
import fs from 'node:fs'
import path from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { repository } from '../support/project.js'

const { exports } = JSON.parse(fs.readFileSync(path.join(repository, 'package.json'), 'utf8'))
const declarations = Object.values(exports)
  .map(target => target.default ?? target)
  .filter(file => file.endsWith('.mjs'))
  .map(file => path.join(repository, file.replace(/\.mjs$/, '.d.mts')))

test('every export and every option has a comment with an example', () => {
  const program = ts.createProgram(declarations, { module: ts.ModuleKind.NodeNext, types: [], noLib: true })
  const checker = program.getTypeChecker()
  const symbols = declarations
    .flatMap(file => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))))
    .map(symbol => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol))
  const options = symbols
    .filter(({ name }) => name.endsWith('Options'))
    .flatMap(symbol => checker.getDeclaredTypeOfSymbol(symbol).getProperties())
  const isExplained = symbol =>
    symbol.getDocumentationComment(checker).length && symbol.getJsDocTags().some(({ name }) => name === 'example')

  expect(options.map(({ name }) => name)).toEqual(expect.arrayContaining(['selfName', 'babel']))
  expect([...symbols, ...options].filter(symbol => !isExplained(symbol)).map(({ name }) => name)).toEqual([])
})
