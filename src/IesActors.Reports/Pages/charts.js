'use strict';
// Names from a case only ever become text nodes, or text on a canvas.

// Okabe and Ito's colours, then some of Paul Tol's, which colour-blind readers can tell apart.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#332288', '#999933', '#882255', '#44aa99', '#777777', '#ddcc77'];
const LOADING_COLOURS = ['#00204d', '#575c6d', '#a69d75', '#e4cf5b', '#d55e00'];

function add(parent, tag, className = '', text = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function addTable(parent, { columns, rows }, className = '') {
  const table = add(parent, 'table', className);
  for (const [i, row] of [columns, ...rows].entries()) {
    const line = add(table, 'tr');
    row.forEach(cell => add(line, i === 0 ? 'th' : 'td', '', cell));
  }
}

const shortNumber = value => Math.abs(value) >= 1e4
  ? value.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 4 })
  : `${+value.toPrecision(5)}`;
const longNumber = value => typeof value === 'number' ? value.toLocaleString('en', { maximumSignificantDigits: 7 }) : '–';

function plotOptions(chart) {
  const filled = chart.kind === 'stack' || chart.kind === 'bar';
  const axisName = (name, gap) => ({ name, nameLocation: 'middle', nameGap: gap, nameTextStyle: { color: '#596273' } });
  return {
    color: COLOURS,
    grid: { left: 76, right: 24, top: 56, bottom: 48 },
    legend: { top: 0, left: 0, right: 70, show: chart.kind === 'line' || chart.kind === 'stack' || (chart.series.length > 1 && chart.kind !== 'band'), itemWidth: 16, itemGap: 8 },
    toolbox: { top: -6, right: 0, feature: { dataZoom: { yAxisIndex: 'none' } } },
    dataZoom: [{ type: 'inside', zoomOnMouseWheel: 'ctrl', filterMode: 'weakFilter' }],
    tooltip: { trigger: chart.kind === 'scatter' && !chart.categories ? 'item' : 'axis', renderMode: 'richText', confine: true, valueFormatter: longNumber },
    xAxis: {
      ...axisName(chart.xLabel, 28),
      axisLine: { onZero: false },
      ...(chart.categories ? { type: 'category', data: chart.categories }
        : chart.isTime ? { type: 'time', axisLabel: { hideOverlap: true, formatter: { day: '{d} {MMM}', month: '{MMM}' } } }
          : { type: 'value', scale: true, splitLine: { show: false }, axisLabel: { formatter: shortNumber, hideOverlap: true } }),
    },
    yAxis: { ...axisName(chart.yLabel, 58), type: 'value', scale: !filled, axisLabel: { formatter: shortNumber } },
  };
}

function plotSeries(chart) {
  const points = series => series.y.map((y, i) => [chart.categories ? i : (series.x ?? chart.x)[i], y]);
  const line = { type: 'line', showSymbol: false, lineStyle: { width: 1.4 } };
  if (chart.kind === 'band') {
    // Ranges are polygons, because on two value axes ECharts would stack along x.
    const all = chart.series, middle = (all.length - 1) / 2, hidden = { ...line, lineStyle: { width: 0 }, color: COLOURS[0] };
    const ranges = all.slice(0, middle).map((low, i) => {
      const outline = [...points(low), ...points(all.at(-1 - i)).reverse()].filter(([, y]) => y !== null);
      const renderItem = ({ dataIndexInside }, api) => dataIndexInside > 0 ? undefined
        : { type: 'polygon', shape: { points: outline.map(point => api.coord(point)) }, style: { fill: COLOURS[0], opacity: 0.2 } };
      return { type: 'custom', clip: true, silent: true, tooltip: { show: false }, renderItem, data: points(low) };
    });
    return [...ranges, ...all.map((series, i) => ({ ...(i === middle ? line : hidden), color: COLOURS[0], name: series.name, data: points(series) }))];
  }

  return chart.series.map(series => {
    const bars = chart.kind === 'bar' || (chart.kind === 'stack' && chart.categories);
    const side = series.y.some(y => y < 0) ? 'below' : 'above';
    const style = series.unstacked ? { ...line, color: '#000' }
      : bars ? { type: 'bar', stack: side, barCategoryGap: '15%' }
        : chart.kind === 'stack' ? { ...line, stack: side, stackStrategy: 'all', lineStyle: { width: 0 }, areaStyle: { opacity: 0.9 } }
          : chart.kind === 'scatter' ? { type: 'scatter', symbolSize: 5 } : { ...line, showSymbol: series.y.filter((y, i) => y !== null && (series.y[i - 1] ?? null) !== null).length < 2 };
    return { ...style, name: series.name, data: points(series) };
  });
}

function timelineOptions(chart) {
  const step = chart.x.length > 1 ? chart.x[1] - chart.x[0] : 36e5, spans = [];
  chart.series.forEach((truck, row) => truck.y.forEach((state, i) => {
    if (i > 0 && state === truck.y[i - 1]) spans.at(-1)[2] += step; else spans.push([row, chart.x[i], chart.x[i] + step, state]);
  }));
  const renderItem = (_, api) => {
    const [from, to] = [1, 2].map(end => api.coord([api.value(end), api.value(0)])), height = api.size([0, 1])[1] * 0.6;
    return { type: 'rect', shape: { x: from[0], y: from[1] - height / 2, width: to[0] - from[0], height }, style: { fill: api.visual('color') } };
  };
  const options = plotOptions(chart);
  return {
    ...options,
    legend: { ...options.legend, show: true },
    dataZoom: [{ ...options.dataZoom[0], endValue: chart.x[0] + 192 * step }],
    tooltip: { renderMode: 'richText', formatter: ({ value }) => `${chart.series[value[0]].name}: ${chart.states[value[3]]}, ${longNumber((value[2] - value[1]) / 36e5)} h` },
    yAxis: { type: 'category', inverse: true, data: chart.series.map(truck => truck.name) },
    series: chart.states.map((name, state) => ({
      name, type: 'custom', clip: true, renderItem, color: state ? COLOURS[state - 1] : '#c8ccd4', encode: { x: [1, 2], y: 0 }, data: spans.filter(span => span[3] === state),
    })),
  };
}

function networkOptions(chart) {
  const kinds = [['bus', 'circle'], ['node', 'rect'], ['asset', 'diamond']], few = chart.nodes.length < 60;
  const colourOf = loading => loading === null ? '#c0c5ce' : LOADING_COLOURS[loading >= 99.9 ? 4 : Math.floor(loading / 25)];
  const ranges = ['0–25 %', '25–50 %', '50–75 %', '75–100 %', 'at its limit'];
  return {
    color: [COLOURS[4], COLOURS[2], COLOURS[3]],
    legend: { top: 0, left: 0, data: kinds.map(([name, icon]) => ({ name, icon })) },
    graphic: ranges.map((text, i) => ({ type: 'text', right: 0, top: 8 + 18 * i, style: { text: `${text}  ▬`, fill: LOADING_COLOURS[i], fontWeight: 'bold' } })),
    tooltip: { renderMode: 'richText', formatter: ({ data }) => data.about },
    series: [{
      type: 'graph', layout: 'force', roam: true, draggable: true, symbolSize: few ? 16 : 8,
      force: { initLayout: 'circular', layoutAnimation: false, repulsion: 5000 / (chart.nodes.length + 4), edgeLength: 280 / Math.sqrt(chart.nodes.length + 4), gravity: 0.1 },
      label: { show: few, position: 'right', formatter: ({ data }) => data.title },
      categories: kinds.map(([name, symbol]) => ({ name, symbol })),
      data: chart.nodes.map((node, i) => ({ id: `${i}`, title: node.name, about: `${node.kind} ${node.name}`, category: kinds.findIndex(([kind]) => kind === node.kind) })),
      links: chart.links.map(link => ({
        source: `${link.from}`, target: `${link.to}`,
        about: `${link.kind} ${link.name}${link.loading === null ? '' : `: ${longNumber(link.loading)} % at most`}`,
        lineStyle: { color: colourOf(link.loading), opacity: 1, width: link.loading === null ? 1.5 : 3, type: ['pipe', 'compressor', 'regulator', 'valve'].includes(link.kind) ? 'dashed' : 'solid' },
      })),
    }],
  };
}

function optionsOf(chart) {
  if (chart.kind === 'network') return networkOptions(chart);
  if (chart.kind === 'timeline') return timelineOptions(chart);
  const series = plotSeries(chart), markers = (chart.markers ?? []).filter(marker => marker.x !== null);
  if (markers.length && series.length) {
    series[0].markLine = { symbol: 'none', silent: true, lineStyle: { color: '#1c2330' }, data: markers.map(marker => ({ xAxis: marker.x, label: { formatter: () => marker.label } })) };
  }
  return { ...plotOptions(chart), series };
}

// Returns a function that draws new data into the same chart.
function addChart(parent, chart) {
  const big = chart.kind === 'network' || chart.title === 'Dispatch';
  const card = add(parent, 'section', big ? 'card wide' : 'card');
  add(card, 'h2', '', chart.title);
  const canvas = add(card, 'div', big ? `chart tall ${chart.kind}` : 'chart');
  if (chart.note) add(card, 'p', 'note', chart.note);
  const view = echarts.init(canvas);
  new ResizeObserver(() => view.resize()).observe(canvas);
  const draw = data => view.setOption({ animation: false, useUTC: true, ...optionsOf(data) });
  draw(chart);
  return draw;
}
