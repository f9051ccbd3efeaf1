const path = require('node:path')
const aliases = require('unplugin-aliases/webpack')

module.exports = {
  mode: 'production',
  optimization: { minimize: false },
  performance: false,
  entry: './src/main.tsx',
  output: { path: path.resolve('dist/webpack') },
  module: { rules: [{ test: /\.tsx?$/, include: path.resolve('src'), loader: 'babel-loader' }] },
  plugins: [aliases()],
}
