document.title = find('h1').textContent = data.title;
find('.muted').textContent = data.note;
find('#table').hidden = data.table.length === 0;
fill(find('table'), data.table);
data.charts.map(() => add(find('#figures'), 'div')).forEach((box, index) => {
  const {title, across, lines} = data.charts[index];
  add(box, 'h3', title);
  chart(box)({
    xAxis: axis(across, {scale: true, splitNumber: 4}),
    yAxis: {type: 'value', scale: true},
    series: Object.entries(lines).map(([name, points]) => ({type: 'line', name, data: points, showSymbol: points.length < 30})),
  });
});
