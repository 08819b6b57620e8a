// The ratios to peers, as an SVG bar chart.

const [WIDTH, LABEL_WIDTH, SCALE, ROW, TOP] = [760, 190, 300, 18, 44];

export function drawChart(rows) {
  const x = (ratio) => LABEL_WIDTH + Math.min(ratio, 1.7) * SCALE;
  const text = (left, y, content, style = "") =>
    `<text x="${left}" y="${y}" ${style}>${content.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`)}</text>`;
  const marks = [];
  let y = TOP;
  let heading;
  for (const { work, input, ratio } of rows.filter((row) => row.isPeer && row.target)) {
    if (work !== heading) {
      marks.push(text(12, (y += ROW + 8) - 6, (heading = work), 'font-weight="600"'));
    }
    marks.push(
      text(LABEL_WIDTH - 8, y + 12, input, 'text-anchor="end"'),
      `<rect x="${LABEL_WIDTH}" y="${y + 2}" width="${(x(ratio) - LABEL_WIDTH).toFixed(1)}" height="${ROW - 5}" fill="${ratio > 1 ? "#c2410c" : "#0f766e"}"/>`,
      text((x(ratio) + 6).toFixed(1), y + 12, `${ratio.toPrecision(2)}×`),
    );
    y += ROW;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 14}" font-family="system-ui, sans-serif" font-size="12" fill="#1c1917">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(
      12,
      22,
      "Varve's time or size over its best peer's. Shorter is better, and bars stop at 1.7.",
      'font-size="14"',
    ),
    `<path d="M${x(1)} ${TOP}V${y}" stroke="#a8a29e" stroke-dasharray="3"/>`,
    text(x(1), TOP - 4, "the peer", 'text-anchor="middle" fill="#57534e"'),
    ...marks,
    "</svg>\n",
  ].join("\n");
}
