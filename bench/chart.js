const WIDTH = 760;
const LEFT = 330;
const ROW = 30;
const FULL_SCALE = 2;

const x = (ratio) => Math.round(LEFT + (Math.min(ratio, FULL_SCALE) / FULL_SCALE) * (WIDTH - LEFT - 70));

/** A bar for each row's ratio to its fastest peer, with a tick at its target. */
export function chart(rows) {
  const bottom = 40 + rows.length * ROW;
  const bars = rows.map(({ title, ratio, target }, index) => {
    const y = 40 + index * ROW;
    const tick = target ? `<path d="M${x(target)} ${y - 2}v22" stroke="#111" stroke-width="2"/>` : "";
    return (
      `<text x="${LEFT - 10}" y="${y + 14}" text-anchor="end">${title.replaceAll("`", "").split(", and run")[0]}</text>` +
      `<rect x="${LEFT}" y="${y}" width="${x(ratio) - LEFT}" height="18" fill="${ratio <= 1 ? "#2a7f62" : "#c8553d"}"/>${tick}` +
      `<text x="${WIDTH - 12}" y="${y + 14}" text-anchor="end">${ratio.toFixed(ratio < 10 ? 2 : 0)}×</text>`
    );
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 30}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22" font-weight="bold">Our time over the fastest peer's. Shorter is better; a black tick is the target.</text>
${bars.join("\n")}
<path d="M${x(1)} 34V${bottom}" stroke="#777" stroke-dasharray="3 3"/>
<text x="${x(1)}" y="${bottom + 16}" text-anchor="middle" fill="#555">1× (the peer)</text>
<text x="${x(FULL_SCALE)}" y="${bottom + 16}" text-anchor="middle" fill="#555">${FULL_SCALE}× or more</text>
</svg>
`;
}
