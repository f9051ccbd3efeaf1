// For the hosts that cannot read TypeScript: a webpack loader, and a transformer for Jest.
const { transformSync } = require('esbuild')

module.exports = code => transformSync(code, { loader: 'ts' }).code
module.exports.process = code => transformSync(code, { loader: 'ts', format: 'cjs' })
