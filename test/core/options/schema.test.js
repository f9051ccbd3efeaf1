// schema.json must accept exactly what the validator accepts.
import Ajv from 'ajv'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import schema from '../../../schema.json' with { type: 'json' }
import { validateOptions } from '../../../src/core/index.ts'

const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(schema)

function errorFor(options) {
  try {
    validateOptions(options)
  } catch (error) {
    return error.message
  }
}

const namesIn = message => /The options are (.*)\./.exec(message)[1].split(', ')
const NAMES = namesIn(errorFor({ unknown: 1 }))
const TRANSPILE_NAMES = namesIn(errorFor({ transpile: { unknown: 1 } }))

test('it describes every option', () => {
  const { $schema, ...options } = schema.properties
  const ofTranspile = options.transpile.anyOf[1].properties
  expect([Object.keys(options), Object.keys(ofTranspile)]).toEqual([NAMES, TRANSPILE_NAMES])
  for (const { description } of [$schema, ...Object.values({ ...options, ...ofTranspile })])
    expect(description).toMatch(/\.$/)
})

test('it agrees with the validator on generated options', () => {
  const key = fc.constantFrom('', '@', 'find', 'replacement', ...TRANSPILE_NAMES)
  const plain = fc.constantFrom(true, false, null, 1, '', './src', '.ts')
  const nested = inner => fc.oneof(plain, fc.array(inner, { maxLength: 2 }), fc.dictionary(key, inner, { maxKeys: 2 }))
  const property = fc.property(fc.constantFrom(...NAMES, 'other'), nested(nested(plain)), (name, value) => {
    const options = JSON.parse(JSON.stringify({ [name]: value }))
    expect(fitsSchema(options), JSON.stringify(options)).toBe(errorFor(options) === undefined)
  })
  fc.assert(property, { seed: 1, numRuns: 5000 })
})
