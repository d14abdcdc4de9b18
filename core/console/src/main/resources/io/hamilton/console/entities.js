import {get, html, note, show, table, valueText} from './dom.js';

const badge = text => html('span', {class: 'badge'}, text);
const recordName = record => `${record.name}: ${record.id}`;
const section = (title, rows) => rows.length ? [html('h3', {}, title), table(rows)] : [];

export async function drawEntities(query, linkTo) {
  const link = (summary, attributes = {}) =>
    html('a', {href: linkTo({uuid: summary.uuid}), ...attributes}, badge(summary.type), ' ', summary.title);

  const found = await get('entities', {text: query.get('text') ?? '', unresolved: query.has('unresolved')});
  show('results',
    note(`${found.matching.toLocaleString('en')} of ${found.total.toLocaleString('en')} entities`),
    found.partial && html('p', {class: 'bad'}, 'The console holds only some of them: it has run out of room or lost the topic.'),
    found.entities.map(summary => link(summary, {class: 'result'})));

  const uuid = query.get('uuid') ?? found.entities[0]?.uuid;
  if (!uuid) return show('entity', note('Nothing matches.'));
  try {
    show('entity', describe(await get('entity', {uuid}), link));
  } catch (error) {
    show('entity', note(error.message));
  }
}

function describe({entity, explanation, targets, referrers}, link) {
  const lostFor = name => (explanation?.lostValues ?? []).filter(lost => lost.attribute === name)
    .map(lost => html('p', {}, html('del', {}, valueText(lost.value)), ' ', html('span', {class: 'quiet'}, `in ${lost.from.name}`)));
  const target = ({status, data, wanted}) => html('p', {}, data
    ? link(targets[data.uuid] ?? {...data, title: data.uuid})
    : html('span', {class: 'bad'}, `${status}: ${wanted.type} with ${JSON.stringify(wanted.attributes)}`));
  const match = pair => [pair.score.toFixed(2), [
    `${recordName(pair.one)} and ${recordName(pair.other)}: ${pair.outcome}`,
    note(Object.entries(pair.scores).map(([name, score]) => `${name} ${score.toFixed(2)}`).join(', '))]];

  return [
    html('h1', {}, Object.values(entity.attributes).find(value => typeof value === 'string') ?? entity.type),
    note(`${entity.type} · ${entity.uuid}`),
    section('Attributes', Object.entries(entity.attributes).map(([name, value]) =>
      [name, [valueText(value), lostFor(name)], badge(entity.provenance[name])])),
    section('Relationships', Object.entries(entity.relationships).map(([name, links]) => [name, [links].flat().map(target)])),
    section('Records', entity.sources.map(record => [record.name, record.id])),
    section('Why they are one', [
      ...(explanation?.keys ?? []).map(key =>
        ['Same key', [Object.entries(key.values).map(([name, value]) => `${name} = ${value}`).join(', '), note(key.records.map(recordName).join(' · '))]]),
      ...(explanation?.matches ?? []).map(match),
      ...(explanation?.decisions ?? []).map(decision =>
        [decision.same ? 'Ruled the same' : 'Ruled apart', `${recordName(decision.one)} and ${recordName(decision.other)}`])]),
    section('Near misses', (explanation?.nearMisses ?? []).map(match)),
    section('Referred to by', referrers.map(summary => [summary.type, link(summary)])),
  ];
}
