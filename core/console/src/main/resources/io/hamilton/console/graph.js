import {compact, html, show, svg} from './dom.js';

const BOX = {width: 280, height: 44, across: 28, down: 20};
const THROUGH_A_TOPIC = ['dataframe', 'groupBy', 'toTopic', 'sink'];

/** Draws the steps, and returns a function that puts new figures on them, so that tooltips and scrolling stay put. */
export function drawGraph(steps) {
  const places = layOut(steps);
  const width = Math.max(0, ...places.map(place => place.x)) + BOX.width + BOX.across / 2 + 1;
  const height = Math.max(0, ...places.map(place => place.y)) + BOX.height + 1;
  const groups = steps.map(step => svg('g', {},
    step.inputs.map(input => svg('path', {class: 'edge', d: edge(places[input], places[step.id], places)})),
    box(step, places[step.id])));
  const picture = svg('svg', {viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': 'The steps of the pipeline'}, groups);
  Object.assign(picture.style, {maxWidth: `${width}px`, minWidth: `${0.75 * width}px`});
  show('graph', picture, html('p', {class: 'legend'},
    html('span', {class: 'badge'}, 'reads or writes'), html('span', {class: 'badge stored'}, 'keeps state')));

  return (counts, rates) => groups.forEach((group, id) => {
    group.classList.toggle('flowing', rates[id] > 0);
    group.querySelector('.rate').textContent = `${compact(rates[id])}/s`;
    group.querySelector('.late').textContent = counts[id].late ? `${compact(counts[id].late)} late · ` : '';
    group.querySelector('.total').textContent = compact(counts[id].received);
  });
}

/** A step goes one row below its lowest input, in the leftmost free column from theirs on. */
function layOut(steps) {
  const places = [];
  for (const step of steps) {
    const inputs = step.inputs.map(id => places[id]);
    const row = Math.max(-1, ...inputs.map(place => place.row)) + 1;
    let column = inputs.length ? Math.min(...inputs.map(place => place.column)) : 0;
    while (places.some(place => place.row === row && place.column === column)) column++;
    places.push({row, column, x: 1 + column * (BOX.width + BOX.across), y: 1 + row * (BOX.height + BOX.down)});
  }
  return places;
}

/** An arrow that goes straight down as far as it can, or between the columns if a step is in its way. */
function edge(from, to, places) {
  const [start, end] = [from.x + BOX.width / 2, to.x + BOX.width / 2];
  const blocked = places.some(place => place.column === from.column && place.row > from.row && place.row < to.row);
  const detour = blocked ? `v${BOX.down / 3}H${from.x + BOX.width + BOX.across / 2}` : '';
  return `M${start} ${from.y + BOX.height}${detour}V${to.y - 0.6 * BOX.down}H${end}V${to.y - 1}m-4 -5l4 5l4 -5`;
}

function box({operation, subject, location}, {x, y}) {
  const kind = THROUGH_A_TOPIC.includes(operation) ? 'topic' : subject ? 'stored' : 'plain';
  const cut = (text, letters) => text.length > letters ? `${text.slice(0, letters - 1)}…` : text;
  return svg('g', {class: kind, transform: `translate(${x} ${y})`},
    svg('title', {}, `${operation} ${subject}\n${location}`),
    svg('rect', {width: BOX.width, height: BOX.height, rx: 8}),
    svg('text', {x: 12, y: 18}, svg('tspan', {class: 'operation'}, operation), ' ', cut(subject, 30 - operation.length)),
    svg('text', {x: 12, y: 34, class: 'quiet'}, cut(location, 28)),
    svg('text', {x: BOX.width - 12, y: 18, class: 'rate end'}),
    svg('text', {x: BOX.width - 12, y: 34, class: 'quiet end'}, svg('tspan', {class: 'late'}), svg('tspan', {class: 'total'})));
}
