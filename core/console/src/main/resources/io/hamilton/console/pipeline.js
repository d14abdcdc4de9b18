import {compact, html, note, show, svg} from './dom.js';

const BOX = {width: 250, height: 38, across: 16, down: 12};
const PLOT = {width: 460, height: 150, left: 44, seconds: 120};

const lagHistory = [];
let previous = null;

export function drawPipeline(topology, status) {
  const now = Date.now();
  const rates = status.steps.map((step, id) =>
    previous?.steps[id] ? 1000 * (step.received - previous.steps[id].received) / Math.max(1, now - previous.at) : 0);
  previous = {at: now, steps: status.steps};
  const lag = status.lag.reduce((sum, partition) => sum + partition.offsets, 0);
  lagHistory.push({at: now, lag});
  while (now - lagHistory[0].at > 1000 * PLOT.seconds) lagHistory.shift();

  show('graph', graph(topology.steps, status.steps, rates));
  show('lag', plot(now));
  show('figures', Object.entries({
    'Input a second': topology.steps.filter(step => !step.inputs.length).reduce((sum, step) => sum + rates[step.id], 0),
    'Lag': lag,
    'To restore': status.offsetsToRestore,
    'Checkpoints': status.checkpoints,
    'Sink pauses': status.pauses,
    'Late records': status.steps.reduce((sum, step) => sum + step.late, 0),
    'Bad records': status.badRecords,
    'Rollbacks': status.rollbacks,
    'Partitions': status.lag.length,
  }).map(([name, value]) => html('div', {class: 'card'}, html('b', {}, compact(value)), html('span', {class: 'quiet'}, name))));
  show('errors', status.recentErrors.length ? status.recentErrors.map(error => html('p', {},
    html('span', {class: 'quiet'}, new Date(error.time).toLocaleTimeString(), ' '), html('span', {class: 'bad'}, error.message))) : note('None.'));
}

/** A step goes one row below its lowest input, in the leftmost column that no step and no passing edge has there. */
function layOut(steps) {
  const places = [];
  const taken = new Set();
  for (const step of steps) {
    const inputs = step.inputs.map(id => places[id]);
    const row = Math.max(-1, ...inputs.map(place => place.row)) + 1;
    let column = inputs.length ? Math.min(...inputs.map(place => place.column)) : 0;
    while (taken.has(`${row},${column}`)) column++;
    taken.add(`${row},${column}`);
    for (const input of inputs) {
      for (let passed = input.row + 1; passed < row; passed++) taken.add(`${passed},${input.column}`);
    }
    places.push({row, column, x: 1 + column * (BOX.width + BOX.across), y: 1 + row * (BOX.height + BOX.down)});
  }
  return places;
}

function graph(steps, counts, rates) {
  const places = layOut(steps);
  const width = Math.max(0, ...places.map(place => place.x)) + BOX.width + 1;
  const height = Math.max(0, ...places.map(place => place.y)) + BOX.height + 1;
  const edges = steps.flatMap(step => step.inputs.map(input => {
    const [from, to] = [places[input], places[step.id]];
    const path = `M${from.x + BOX.width / 2} ${from.y + BOX.height}V${to.y - BOX.down / 2}H${to.x + BOX.width / 2}V${to.y}`;
    return svg('path', {class: rates[step.id] > 0 ? 'edge flowing' : 'edge', d: path});
  }));
  const boxes = steps.map(step => {
    const title = `${step.operation} ${step.subject}`;
    const isTopic = ['dataframe', 'groupBy', 'toTopic', 'sink'].includes(step.operation);
    return svg('g', {class: isTopic ? 'topic' : 'step', transform: `translate(${places[step.id].x} ${places[step.id].y})`},
      svg('title', {}, title),
      svg('rect', {width: BOX.width, height: BOX.height, rx: 7}),
      svg('text', {x: 10, y: 16}, title.length > 27 ? `${title.slice(0, 26)}…` : title),
      svg('text', {x: 10, y: 31, class: 'quiet'}, step.location),
      svg('text', {x: BOX.width - 10, y: 16, class: 'rate'}, `${compact(Math.round(rates[step.id]))}/s`),
      svg('text', {x: BOX.width - 10, y: 31, class: 'rate quiet'}, compact(counts[step.id].received)));
  });
  return svg('svg', {width, height, role: 'img', 'aria-label': 'The steps of the pipeline, with their rates and totals'}, edges, boxes);
}

function plot(now) {
  const top = Math.max(1, ...lagHistory.map(sample => sample.lag));
  const seconds = Math.max(10, Math.ceil((now - lagHistory[0].at) / 1000));
  const floor = PLOT.height - 20;
  const points = lagHistory.map(sample =>
    `${PLOT.width - (PLOT.width - PLOT.left) * (now - sample.at) / 1000 / seconds},${floor - (floor - 10) * sample.lag / top}`);
  return svg('svg', {viewBox: `0 0 ${PLOT.width} ${PLOT.height}`, role: 'img', 'aria-label': 'Lag over time'},
    svg('path', {class: 'axis', d: `M${PLOT.left} 10V${floor}H${PLOT.width}`}),
    svg('text', {class: 'rate quiet', x: PLOT.left - 6, y: 14}, compact(top)),
    svg('text', {class: 'rate quiet', x: PLOT.left - 6, y: floor}, '0'),
    svg('text', {class: 'quiet', x: PLOT.left, y: PLOT.height - 3}, `${seconds} s ago`),
    svg('text', {class: 'rate quiet', x: PLOT.width, y: PLOT.height - 3}, 'now'),
    svg('polyline', {class: 'series', points: points.join(' ')}));
}
