const [LEFT, SCALE, ROW] = [290, 190, 20]

const escape = text => text.replace(/[<&]/g, character => `&#${character.charCodeAt(0)};`)

/** A bar per way, as an SVG image. `rows` are `{ host, way, app }`, where `app` is the ratio. */
export function chart(rows) {
  let y = 36
  const bars = rows.flatMap(({ host, way, app }, index) => {
    const isFirst = rows[index - 1]?.host !== host
    y += isFirst ? ROW + 12 : ROW
    const fill = way === 'unplugin-aliases' ? '#1f7a55' : way.startsWith('unplugin-aliases') ? '#8cc7ab' : '#b4bac2'
    return [
      ...(isFirst ? [`<text x="16" y="${y}" font-weight="bold">${host}</text>`] : []),
      `<text x="${LEFT - 8}" y="${y}" text-anchor="end">${escape(way)}</text>`,
      `<rect x="${LEFT}" y="${y - 12}" width="${Math.round(app * SCALE)}" height="15" rx="2" fill="${fill}"/>`,
      `<text x="${LEFT + Math.round(Math.max(app, 1) * SCALE) + 6}" y="${y}">${app.toFixed(2)}</text>`,
    ]
  })
  const width = LEFT + Math.round(Math.max(...rows.map(({ app }) => app)) * SCALE) + 60
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${y + 20}" font-family="sans-serif" font-size="13" fill="#26312b">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="16" y="26" font-size="15" font-weight="bold">Build time over that of the same app with relative paths (shorter is better)</text>`,
    ...bars,
    `<path d="M${LEFT + SCALE} 48V${y + 8}" stroke="#26312b" stroke-dasharray="3"/>`,
    '</svg>\n',
  ].join('\n')
}
