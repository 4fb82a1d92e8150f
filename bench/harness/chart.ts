/** Draws the speed of each program against tclsh as an SVG bar chart on a logarithmic scale. */

import { times } from './statistics.ts';
import { speedUp, type Row } from './workloads.ts';

const [WIDTH, LEFT, RIGHT, TOP, ROW, BAR] = [760, 120, 60, 70, 30, 11];
const SERIES = [
  { engine: 'tclvm', label: 'tclvm', colour: '#1f6feb' },
  { engine: 'no-jit', label: 'tclvm --no-jit', colour: '#9aa4b1' },
];

function text(x: number, y: number, anchor: string, words: string, size = 12): string {
  return `<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}" font-size="${size}">${words}</text>`;
}

function box(x: number, y: number, width: number, height: number, colour: string): string {
  return `<rect x="${x.toFixed(1)}" y="${y}" width="${width.toFixed(1)}" height="${height}" fill="${colour}"/>`;
}

export function drawChart(rows: readonly Row[]): string {
  const powers = rows
    .flatMap((row) => SERIES.map(({ engine }) => Math.log2(speedUp(row, engine))))
    .filter(Number.isFinite);
  const [lowest, highest] = [Math.floor(Math.min(0, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const xOf = (ratio: number): number =>
    LEFT + ((Math.log2(ratio) - lowest) / (highest - lowest)) * (WIDTH - LEFT - RIGHT);
  const height = TOP + rows.length * ROW + 10;
  const title = 'Speed as a multiple of tclsh (further right is faster)';

  const shapes = [box(0, 0, WIDTH, height, '#fff'), text(12, 24, 'start', title, 15)];
  SERIES.forEach(({ label, colour }, at) => {
    const x = WIDTH - 220 + at * 80;
    shapes.push(box(x, 14, BAR, BAR, colour), text(x + 16, 24, 'start', label));
  });
  for (let ratio = 2 ** lowest; ratio <= 2 ** highest; ratio *= 2) {
    shapes.push(box(xOf(ratio), TOP - 8, 1, height - TOP, ratio === 1 ? '#222' : '#e3e6ea'));
    shapes.push(text(xOf(ratio), TOP - 14, 'middle', ratio === 1 ? 'tclsh' : `${ratio}×`));
  }
  rows.forEach((row, line) => {
    shapes.push(text(LEFT - 12, TOP + line * ROW + BAR + 4, 'end', row.name));
    SERIES.forEach(({ engine, colour }, at) => {
      const ratio = speedUp(row, engine);
      if (Number.isNaN(ratio)) return;
      const [from, to, y] = [
        xOf(Math.min(ratio, 1)),
        xOf(Math.max(ratio, 1)),
        TOP + line * ROW + at * (BAR + 1),
      ];
      shapes.push(box(from, y, to - from, BAR, colour), text(to + 5, y + BAR - 2, 'start', times(ratio), 10));
    });
  });
  const frame = `xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" role="img"`;
  return `<svg ${frame}>\n<title>${title}</title>\n${shapes.join('\n')}\n</svg>\n`;
}
