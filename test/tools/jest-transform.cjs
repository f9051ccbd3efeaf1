// The fixtures hold only default imports and exports, whatever their extension.
exports.process = source => ({
  code: source
    .replace(/^import (\w+) from (.*)/gm, 'const $1 = require($2).default')
    .replace('export default', 'exports.default ='),
})
