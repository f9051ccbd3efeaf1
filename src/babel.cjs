// Up to 7.25.2, a synchronous call of Babel refuses a plugin that is an ES module.
module.exports = require('./babel.mjs')
