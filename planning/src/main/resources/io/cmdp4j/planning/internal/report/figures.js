document.title = find('h1').textContent = data.title;
find('.muted').textContent = data.note;
find('#table').hidden = data.table.length === 0;
fill(find('table'), data.table);

const curves = ({across, lines}) => ({
  xAxis: axis(across, {scale: true, splitNumber: 4, max: upToOne}),
  yAxis: {type: 'value', scale: true, max: upToOne},
  series: Object.entries(lines).map(([name, points]) => ({type: 'line', name, data: points, showSymbol: points.length < 30})),
});

const cells = ({across, lines}) => ({
  xAxis: axis(across, {type: 'category', data: Object.values(lines)[0].map(([x]) => x)}),
  yAxis: {type: 'category', data: Object.keys(lines)},
  tooltip: {show: false},
  visualMap: {min: 0, max: 1, orient: 'horizontal', left: 'center', top: 0, text: ['1', '0'], inRange: {color: ['#eef2f8', COLOURS[0]]}},
  series: [{type: 'heatmap', data: Object.values(lines).flatMap((points, row) => points.map(([, y], column) => [column, row, y]))}],
});

find('#figures').hidden = data.charts.length === 0;
data.charts.map(() => add(find('#figures'), 'div')).forEach((box, index) => {
  const figure = data.charts[index];
  add(box, 'h3', figure.title);
  chart(box)(figure.shaded ? cells(figure) : curves(figure));
});
