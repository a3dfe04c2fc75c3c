const PAGE = 25;
const gain = data.maximize ? 'gain' : 'saving';
const baselines = Object.entries(data.baselines).reverse();
const percent = share => (100 * share).toFixed(1) + '%';
const measureName = name => name === 'fill_rate' ? 'fill rate' : name;
const measureFormat = (name, digits) => name === 'fill_rate' ? percent : value => number(value, digits);

function showAnswer() {
  document.title = find('#title').textContent = 'Report on ' + data.provenance.job;
  find('#units').textContent = (data.real ?? data.simulation).units;
  showCards(find('#answer'), data.cards);
  find('#provenance').textContent = Object.entries(data.provenance).map(entry => entry.join(' ')).join(' · ');
}

function showComparisons() {
  find('#real').hidden = !data.real;
  find('#simulation').hidden = !data.simulation;
  find('#simulation h2').textContent = data.real ? 'In simulation' : 'Policies compared';
  find('#simulation .muted').textContent = data.real && data.simulation ? data.simulation.units : '';
  for (const id of ['real', 'simulation'].filter(id => data[id])) {
    fill(find(`#${id} table`), data[id].table);
    data[id].sentences.forEach(sentence => add(find(`#${id} ul`), 'li', sentence));
    if (data.log?.differences.length > 1) {
      add(find(`#${id}`), 'h3', 'Where our policy differs from the log');
      add(find(`#${id}`), 'p', 'The kinds of states in which it differs most often. The last column is the evidence: the rows in which the log did what we would.', 'muted');
      fill(add(add(find(`#${id}`), 'div', '', 'scroll'), 'table'), data.log.differences);
    }
    if (data[id].episodes) {
      add(find(`#${id}`), 'h3', 'Single episodes');
      add(find(`#${id}`), 'p', `The spread of the ${data.episodes.count} episodes behind these figures. episodes.csv lists them all.`, 'muted');
      fill(add(add(find(`#${id}`), 'div', '', 'scroll'), 'table'), data[id].episodes);
    }
    for (const rows of data[id].shared) {
      const isLimits = rows[0].includes('binds');
      add(find(`#${id}`), 'h3', isLimits ? 'Limits in every period' : 'Deliveries');
      add(find(`#${id}`), 'p', isLimits
        ? 'A limit binds in a period in which it changes what is done.'
        : 'A charge and a minimum apply to one store’s order of one day. The charges are part of the cost.', 'muted');
      fill(add(add(find(`#${id}`), 'div', '', 'scroll'), 'table'), rows);
    }
  }
}

/** An axis of so many days from a date on. */
function dayAxis(from, count) {
  const dates = Array.from({length: count}, (_, day) => new Date(Date.parse(from) + 864e5 * data.periodDays * day).toISOString().slice(0, 10));
  return {type: 'category', data: dates, axisLabel: {hideOverlap: true}};
}

const daily = (name, values, style = {}) => ({type: 'line', name, data: values, showSymbol: false, lineStyle: {width: 1.5, ...style}});

function showService() {
  find('#service').hidden = !data.fillRates;
  find('#service .muted').textContent = 'The share of demand that our policy served, from the first day on and over the last four weeks. '
    + 'When it falls behind the target, orders become more generous until it has caught up.'
    + (data.real ? '' : ' Training saw these days. To test on days that it did not, set evaluation.holdout.');
  (data.fillRates ?? []).map(rate => [rate, add(find('#service .charts'), 'div')]).forEach(([rate, box]) => {
    add(box, 'h3', rate.name);
    const target = rate.target === undefined ? [] : [daily('target', rate.running.map(() => rate.target), {type: 'dashed'})];
    chart(box)({
      xAxis: dayAxis(rate.from, rate.running.length),
      yAxis: {type: 'value', scale: true, max: 1, axisLabel: {formatter: percent}},
      tooltip: {trigger: 'axis', renderMode: 'richText', confine: true, valueFormatter: percent},
      series: [daily('so far', rate.running, {width: 2.5}), daily('four weeks', rate.recent, {width: 1}), ...target],
    });
  });
}

function showCapacities() {
  find('#capacity').hidden = !data.orderedTotals?.length;
  (data.orderedTotals ?? []).map(use => [use, add(find('#capacity .charts'), 'div')]).forEach(([use, box]) => {
    add(box, 'h3', use.name);
    chart(box)({
      xAxis: dayAxis(use.from, use.totals.length),
      yAxis: {type: 'value'},
      series: [{type: 'bar', name: 'ordered', data: use.totals}, daily('limit', use.totals.map(() => use.limit), {type: 'dashed'})],
    });
  });
}

function showTable(name) {
  find(`#${name}`).hidden = !(data[name]?.length > 1);
  if (data[name]?.length > 1) {
    fill(find(`#${name} table`), data[name]);
  }
}

function showTraining() {
  const {name, rounds, objective, length, limits, rule, ruleValue} = data.history;
  find('#training .muted').textContent = data.fillRates
    ? 'What the network cost above the tuned rule, round by round, as a share of the rule’s cost over all series and prices. It still tries other orders while it learns, so in use it does better than this.'
    : 'The learner’s own figures, round by round. A violation above 0 breaks the limit. Steps in a price near the end are deliberate: they bring out policies on both sides of its limit. The answer above is for the policy that was finally chosen.';
  find('#training').hidden = rounds.length === 0;
  const line = (name, values, lineStyle) => ({
    type: 'line', name, showSymbol: false, lineStyle: {width: 1.5, ...lineStyle},
    data: rounds.map((round, i) => [round, Array.isArray(values) ? values[i] : values]),
  });
  const curves = [[name, [line('ours', objective), ...rule ? [line(rule, ruleValue, {type: 'dashed'})] : []]]];
  if (length) {
    curves.push(['Length of an episode', [line('periods', length)]]);
  }
  for (const limit of limits) {
    curves.push(['Violation of ' + limit.name, [line('violation', limit.violation), line('limit', 0, {type: 'dashed'})]]);
    curves.push(['Price of ' + limit.name, [line('price', limit.price)]]);
  }
  const boxes = rounds.length === 0 ? [] : curves.map(() => add(find('#curves'), 'div'));
  boxes.forEach((box, i) => {
    add(box, 'h3', curves[i][0]);
    chart(box)({xAxis: axis('round', {splitNumber: 4}), yAxis: {type: 'value', scale: true, max: upToOne}, series: curves[i][1]});
  });
}

const policies = [['ours', data], ...baselines];

function showSplit() {
  const parts = Object.keys(data.measures).filter(name =>
    name.endsWith('_cost') && policies.some(([, policy]) => policy.measures[name].mean !== 0));
  find('#split').hidden = parts.length === 0;
  if (parts.length > 0) {
    chart(find('#split'))({
      xAxis: axis('cost per period', {splitNumber: 4}),
      yAxis: {type: 'category', inverse: true, data: policies.map(([id]) => id)},
      series: parts.map(name => ({
        type: 'bar', stack: 'cost', barMaxWidth: 36, name: name.replace('_cost', ''),
        data: policies.map(([, policy]) => policy.measures[name].mean),
      })),
    });
  }
}

function interval(name, mean, ci95) {
  if (name === 'fill_rate' && ci95 > 0 && mean + ci95 > 1) {
    return ` (${percent(mean - ci95)} to 100%)`;
  }
  return ci95 > 0 ? ' ± ' + measureFormat(name, 2)(ci95) : '';
}

function showMeasures() {
  const table = find('#measures table');
  const header = add(table, 'tr');
  ['measure', ...policies.map(([id]) => id)].forEach(name => add(header, 'th', name));
  for (const name of Object.keys(data.measures)) {
    if (name === data.objective || policies.some(([, policy]) => policy.measures[name].mean !== 0)) {
      const row = add(table, 'tr');
      add(row, 'td', measureName(name));
      policies.map(([, policy]) => policy.measures[name]).forEach(({mean, ci95}) =>
        add(row, 'td', measureFormat(name, 5)(mean) + interval(name, mean, ci95)));
    }
  }
}

function productColumns() {
  const first = data.products[0];
  const describe = members => members.map(member =>
    (members.length > 1 ? number(100 * member.weight, 3) + '%: ' : '') + member.rule).join('\n');
  const columns = [{name: 'product', value: product => product.product}];
  for (const name of Object.keys(first.measures)) {
    const format = measureFormat(name, 4);
    columns.push({name: measureName(name), value: product => product.measures[name], format});
    if (first.rule) {
      columns.push({name: 'rule’s ' + measureName(name), value: product => product.rule.measures[name], format});
    }
    if (first.rule && name === data.objective) {
      const saved = product => (product.rule.measures[name] - product.measures[name]) * (data.maximize ? -1 : 1);
      columns.push({name: gain, value: saved, format: value => number(value, 3)});
    }
  }
  if (first.rule && !first.days) {
    columns.push({name: first.rule.id, value: product => describe(product.rule.policy)});
  }
  return [...columns, {name: 'our policy', value: product => describe(product.policy)}];
}

function showProducts(select) {
  const columns = productColumns();
  const view = {page: 0, column: null, direction: 1};
  const table = find('#products table');
  const change = changes => {
    Object.assign(view, changes);
    const wanted = find('#filter').value.toLowerCase();
    const rows = data.products.filter(product => product.product.toLowerCase().includes(wanted));
    if (view.column) {
      const {value, format} = view.column;
      rows.sort((a, b) => view.direction * (format ? value(a) - value(b) : value(a).localeCompare(value(b))));
    }
    const [from, to] = [view.page * PAGE, Math.min(rows.length, (view.page + 1) * PAGE)];
    find('#range').textContent = `${Math.min(from + 1, to)} to ${to} of ${rows.length}`;
    find('#previous').disabled = from === 0;
    find('#next').disabled = to === rows.length;
    table.replaceChildren();
    const header = add(table, 'tr');
    for (const column of columns) {
      const cell = add(header, 'th', '', column.format ? '' : 'text');
      cell.ariaSort = column !== view.column ? 'none' : view.direction > 0 ? 'ascending' : 'descending';
      add(cell, 'button', column.name).onclick = () =>
        change({column, page: 0, direction: column === view.column ? -view.direction : column.format ? -1 : 1});
    }
    for (const product of rows.slice(from, to)) {
      const row = add(table, 'tr');
      add(add(row, 'td'), 'button', product.product).onclick = () => {
        select(product);
        find('#policy').scrollIntoView({block: 'nearest'});
      };
      columns.slice(1).forEach(({value, format}) =>
        add(row, 'td', format ? format(value(product)) : value(product), format ? '' : 'text'));
    }
  };
  find('#products').hidden = data.products.length === 1 && baselines.length === 0;
  find('#products .controls').hidden = data.products.length <= PAGE;
  find('#filter').oninput = () => change({page: 0});
  find('#previous').onclick = () => change({page: view.page - 1});
  find('#next').onclick = () => change({page: view.page + 1});
  change({});
}

function bubbles(name, points, among, place) {
  const most = Math.max(...among.map(point => point[3]));
  return {
    type: 'scatter', name, itemStyle: {opacity: 0.65},
    data: points.map(point => ({value: place(point), symbolSize: 4 + 22 * Math.sqrt(point[3] / most)})),
  };
}

function ordersBesideRule(picture, phase, ruleName) {
  const points = picture.points.filter(point => point[1] === phase);
  const [s, S] = [picture.s[phase], picture.S[phase]];
  const low = Math.min(0, ...points.map(point => point[0]));
  const high = Math.max(s + 1, ...points.map(point => point[0]));
  const order = level => level < s ? picture.pack * Math.min(picture.largest, Math.ceil((S - level) / picture.pack)) : 0;
  const levels = [...new Set([s - 1, s, ...Array.from({length: 301}, (_, i) => Math.round(low + (high - low) * i / 300))])];
  return {
    xAxis: axis(picture.x, {minInterval: 1}),
    yAxis: {type: 'value', name: 'order', minInterval: 1},
    series: [bubbles('ours', points, points, point => [point[0], point[2] * picture.pack]), {
      type: 'line', name: `${ruleName} (${s},${S})`, step: 'middle', showSymbol: false,
      data: levels.filter(level => level >= low).sort((a, b) => a - b).map(level => [level, order(level)]),
    }],
  };
}

function actionsByState(picture) {
  const visits = new Map();
  picture.points.forEach(point => visits.set(point[2], (visits.get(point[2]) ?? 0) + point[3]));
  const shown = [...visits.keys()].sort((a, b) => visits.get(b) - visits.get(a)).slice(0, COLOURS.length);
  const xAxis = picture.xValues.length > 0 ? axis(picture.x, {type: 'category', data: picture.xValues}) : axis(picture.x);
  if (!picture.y) {
    const series = [bubbles('ours', picture.points, picture.points, point => [point[0], point[2]])];
    return {xAxis, yAxis: {type: 'category', data: picture.actions}, series};
  }
  return {
    xAxis,
    yAxis: {type: 'value', name: picture.y, nameTextStyle: {align: 'left'}},
    grid: {left: 12, right: 20, top: 60, bottom: 28, containLabel: true},
    series: shown.map(action => bubbles(picture.actions[action],
      picture.points.filter(point => point[2] === action), picture.points, point => point.slice(0, 2))),
  };
}

function daysViewer() {
  const draw = chart(find('#policy'));
  find('#phase').parentElement.hidden = true;
  return ({product, days}) => {
    find('#policy h2').textContent = 'Sales, forecast and orders for ' + product;
    find('#policy .muted').textContent = 'A forecast is shown as it stood when that day’s delivery was ordered, and an order on the day that it was placed. Drag the slider to see other days.';
    draw({
      xAxis: dayAxis(days.from, days.demand.length),
      yAxis: {type: 'value', name: 'units'},
      grid: {left: 12, right: 36, top: 56, bottom: 48, containLabel: true},
      dataZoom: [{type: 'slider', startValue: Math.max(0, days.demand.length - 84), bottom: 10, height: 24, showDetail: false}],
      series: [daily('sales', days.demand), daily('forecast', days.forecast, {type: 'dashed'}),
        {type: 'bar', name: 'order', data: days.order, itemStyle: {opacity: 0.35}}],
    });
  };
}

function policyViewer() {
  if (!data.products[0].picture) {
    find('#policy').hidden = true;
    return () => {};
  }
  const draw = chart(find('#policy'));
  const phase = find('#phase');
  return product => {
    const picture = product.picture;
    find('#policy h2').textContent = 'The policy for ' + product.product;
    find('#policy .muted').textContent = 'Each bubble is a choice that our policy makes, larger the more often it comes up.'
      + (picture.s ? ' The rule sees only the total. Our policy sees the whole state, so one total can bring several orders.' : '');
    const chosen = phase.selectedIndex;
    phase.replaceChildren(...(picture.phases ?? []).map(name => new Option(name)));
    phase.selectedIndex = Math.min(Math.max(0, chosen), phase.length - 1);
    phase.parentElement.hidden = phase.length === 0;
    phase.onchange = () => draw({
      tooltip: {show: false},
      ...picture.s ? ordersBesideRule(picture, Math.max(0, phase.selectedIndex), 'rule') : actionsByState(picture),
    });
    phase.onchange();
  };
}

showAnswer();
showComparisons();
showService();
showCapacities();
showTable('events');
showTable('drivers');
showTraining();
showSplit();
showMeasures();
const select = data.fillRates ? daysViewer() : policyViewer();
showProducts(select);
select(data.products[0]);
