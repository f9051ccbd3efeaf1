export const isDeclaration = (path: string): boolean =>
  path.includes('.d.') && /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(path)

export const isTypeScript = (path: string): boolean => /\.(?:[cm]?ts|tsx)$/.test(path)

export const isJavaScript = (path: string): boolean => /\.(?:[cm]?js|jsx)$/.test(path)

export const hasScriptExtension = (path: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(path)
