// A `Path` is a string, so the compiler lets one go to a host unconverted. On Windows that would be a wrong path.
import ts from 'typescript'

/** `NativePath` has the brand too, but as an optional property. */
const isBrand = ({ name, flags }) => name.startsWith('__@brand') && !(flags & ts.SymbolFlags.Optional)

const isPath = type =>
  type.isUnion() ? type.types.some(isPath) : type.isIntersection() && type.getProperties().some(isBrand)

/** Declared by a package or by Node, and not by the language itself. */
function isForeign(declaration) {
  const file = declaration?.getSourceFile().fileName ?? ''
  return file.includes('/node_modules/') && !file.includes('/node_modules/typescript/')
}

export const nativePaths = {
  create(context) {
    const { program, esTreeNodeToTSNodeMap: tsNodes } = context.sourceCode.parserServices
    const checker = program.getTypeChecker()
    const holdsPath = node => isPath(checker.getTypeAtLocation(tsNodes.get(node)))
    const report = node =>
      context.report({ node, message: 'Convert this path with toNative before it leaves the package.' })
    return {
      'CallExpression, NewExpression'(call) {
        const paths = call.arguments.filter(holdsPath)
        if (paths.length && isForeign(checker.getResolvedSignature(tsNodes.get(call))?.declaration))
          paths.forEach(report)
      },
      'ObjectExpression > Property'({ key, value, parent }) {
        if (!holdsPath(value)) return
        const expected = checker.getContextualType(tsNodes.get(parent))
        const types = expected?.isUnion() ? expected.types : [expected]
        if (types.some(type => isForeign(type?.getProperty(key.name)?.declarations?.[0]))) report(value)
      },
    }
  },
}
