/** For esbuild, which takes a source map from a plugin only as a comment in the code. */
export function withMap(code: string, map: object | undefined): string {
  if (!map) return code
  const encoded = Buffer.from(JSON.stringify(map)).toString('base64')
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${encoded}\n`
}
